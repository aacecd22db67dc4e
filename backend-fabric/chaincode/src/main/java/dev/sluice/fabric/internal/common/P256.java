package dev.sluice.fabric.internal.common;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import java.io.IOException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;

/** ECDSA on P-256. A key is an uncompressed point; a signature is r and s in 32 bytes each, with the lower s. */
public final class P256 {
    private static final ECDomainParameters CURVE = new ECDomainParameters(CustomNamedCurves.getByName("secp256r1"));

    /** The order of the curve. */
    public static final BigInteger ORDER = CURVE.getN();

    private static final BigInteger HIGHEST_S = ORDER.shiftRight(1);
    private static final int KEY_BYTES = 65;
    private static final int DIGEST_BYTES = 32;
    private static final byte UNCOMPRESSED = 4;

    private P256() {}

    /** Signs with a secret from 1 to the order less one, with the nonces of RFC 6979. */
    public static Signer signer(BigInteger secret) {
        ECPrivateKeyParameters privateKey = new ECPrivateKeyParameters(secret, CURVE);
        Bytes publicKey = Bytes.of(
                new FixedPointCombMultiplier().multiply(CURVE.getG(), secret).getEncoded(false));
        return new Signer() {
            @Override
            public Bytes publicKey() {
                return publicKey;
            }

            @Override
            public Bytes sign(Bytes digest) {
                ECDSASigner ecdsa = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
                ecdsa.init(true, privateKey);
                BigInteger[] rs = ecdsa.generateSignature(digest.toArray());
                return Bytes.of(PlainDSAEncoding.INSTANCE.encode(ORDER, rs[0], rs[1].min(ORDER.subtract(rs[1]))));
            }
        };
    }

    /** Whether the signature is right and in its one accepted form. Never throws. */
    public static boolean verify(Bytes key, Bytes digest, Bytes signature) {
        try {
            BigInteger[] rs = PlainDSAEncoding.INSTANCE.decode(ORDER, signature.toArray());
            ECDSASigner ecdsa = new ECDSASigner();
            ecdsa.init(false, new ECPublicKeyParameters(point(key), CURVE));
            return digest.size() == DIGEST_BYTES
                    && rs[1].compareTo(HIGHEST_S) <= 0
                    && ecdsa.verifySignature(digest.toArray(), rs[0], rs[1]);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Throws {@link IllegalArgumentException} unless the key is an uncompressed point on the curve. */
    public static void requireKey(Bytes key) {
        point(key);
    }

    /** A certificate's key. Throws {@link IllegalArgumentException} if it is of another kind. */
    public static Bytes encode(PublicKey key) {
        if (key instanceof ECPublicKey ec && ec.getParams().getOrder().equals(ORDER)) {
            return Bytes.of(CURVE.getCurve()
                    .validatePoint(ec.getW().getAffineX(), ec.getW().getAffineY())
                    .getEncoded(false));
        }
        throw new IllegalArgumentException("the certificate's key is not on the curve P-256");
    }

    /** A signature in the DER form that Fabric itself wants. */
    public static byte[] toDer(Bytes signature) {
        try {
            BigInteger[] rs = PlainDSAEncoding.INSTANCE.decode(ORDER, signature.toArray());
            return StandardDSAEncoding.INSTANCE.encode(ORDER, rs[0], rs[1]);
        } catch (IOException e) {
            throw new IllegalArgumentException("the signature cannot be written as DER", e);
        }
    }

    private static ECPoint point(Bytes key) {
        byte[] encoded = key.toArray();
        if (encoded.length != KEY_BYTES || encoded[0] != UNCOMPRESSED) {
            throw new IllegalArgumentException("a key is an uncompressed P-256 point of 65 bytes");
        }
        return CURVE.getCurve().decodePoint(encoded);
    }
}
