package dev.sluice.ethereum.internal.contract;

import java.math.BigInteger;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;

/** Bouncy Castle, which runs anywhere. */
final class JavaCurve implements Curve {
    private static final ECDomainParameters DOMAIN = new ECDomainParameters(CustomNamedCurves.getByName("secp256k1"));
    static final BigInteger ORDER = DOMAIN.getN();

    static boolean isOnCurve(byte[] publicKey) {
        try {
            return point(publicKey).isValid();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    @Override
    public byte[] publicKey(byte[] privateKey) {
        return new FixedPointCombMultiplier()
                .multiply(DOMAIN.getG(), new BigInteger(1, privateKey))
                .getEncoded(false);
    }

    @Override
    public byte[] sign(byte[] digest, byte[] privateKey) {
        ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
        signer.init(true, new ECPrivateKeyParameters(new BigInteger(1, privateKey), DOMAIN));
        BigInteger[] signature = signer.generateSignature(digest);
        return new Packer()
                .number(signature[0], Packer.WORD)
                .number(signature[1].min(ORDER.subtract(signature[1])), Packer.WORD)
                .toBytes()
                .toArray();
    }

    @Override
    public boolean verify(byte[] signature, byte[] digest, byte[] publicKey) {
        try {
            ECDSASigner verifier = new ECDSASigner();
            verifier.init(false, new ECPublicKeyParameters(point(publicKey), DOMAIN));
            return verifier.verifySignature(digest, half(signature, 0), half(signature, 1));
        } catch (IllegalArgumentException notOnTheCurve) {
            return false;
        }
    }

    @Override
    public int recoveryId(byte[] signature, byte[] digest, byte[] publicKey) {
        BigInteger inverse = half(signature, 1).modInverse(ORDER);
        ECPoint signaturePoint = ECAlgorithms.sumOfTwoMultiplies(
                DOMAIN.getG(),
                new BigInteger(1, digest).multiply(inverse).mod(ORDER),
                point(publicKey),
                half(signature, 0).multiply(inverse).mod(ORDER));
        return signaturePoint.normalize().getAffineYCoord().testBitZero() ? 1 : 0;
    }

    private static ECPoint point(byte[] publicKey) {
        return DOMAIN.getCurve().decodePoint(publicKey);
    }

    private static BigInteger half(byte[] signature, int index) {
        return new BigInteger(1, signature, index * Packer.WORD, Packer.WORD);
    }
}
