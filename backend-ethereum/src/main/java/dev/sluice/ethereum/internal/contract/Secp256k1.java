package dev.sluice.ethereum.internal.contract;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Ethereum's signatures. Each key and each signature has one encoding only: a public key is 0x04, x and y (65 bytes),
 * and a signature is r and the low s (64 bytes). Only the chain needs a recovery id, so it is worked out when needed.
 */
public final class Secp256k1 {
    static final int SIGNATURE_SIZE = 64;

    private static final int KEY_SIZE = 65;
    private static final byte UNCOMPRESSED = 4;
    private static final byte[] ORDER = word(JavaCurve.ORDER);
    private static final byte[] HIGHEST_S = word(JavaCurve.ORDER.shiftRight(1));
    // An r below 2^129 can stand for an x of r + order, which ECDSA accepts and the EVM does not. No signer meets one.
    private static final byte[] LOWEST_R = word(BigInteger.ONE.shiftLeft(129));
    private static final Curve CURVE = orJava(NativeCurve::new);

    private Secp256k1() {}

    /** Whether these 32 bytes are a private key. */
    public static boolean isPrivateKey(Bytes key) {
        BigInteger number = new BigInteger(1, key.toArray());
        return key.size() == Packer.WORD && number.signum() > 0 && number.compareTo(JavaCurve.ORDER) < 0;
    }

    /** Whether these bytes are a point on the curve, in the one encoding. */
    public static boolean isPublicKey(Bytes key) {
        byte[] bytes = key.toArray();
        return isUncompressed(bytes) && JavaCurve.isOnCurve(bytes);
    }

    /** Signs 32-byte digests with this key. */
    public static Signer signer(Bytes privateKey) {
        if (!isPrivateKey(privateKey)) {
            throw new IllegalArgumentException("a private key is 32 bytes, above zero and below the curve's order");
        }
        return new KeySigner(privateKey.toArray());
    }

    /** Whether the adjudicator would accept the signature. False for malformed input. */
    public static boolean verify(Bytes key, Bytes digest, Bytes signature) {
        return verify(CURVE, key, digest, signature);
    }

    /** The 0 or 1 with which the signature recovers to this key, or -1 if {@link #verify} refuses it. */
    public static int recoveryId(Bytes key, Bytes digest, Bytes signature) {
        return verify(key, digest, signature)
                ? CURVE.recoveryId(signature.toArray(), digest.toArray(), key.toArray())
                : -1;
    }

    /** The 20-byte address of a public key. It throws IllegalArgumentException for anything else. */
    public static Bytes address(Bytes key) {
        if (!isPublicKey(key)) {
            throw new IllegalArgumentException("a key on Ethereum is an uncompressed point on secp256k1 (65 bytes)");
        }
        byte[] hash = new byte[Packer.WORD];
        Keccak.hashInto(key.toArray(), 1, KEY_SIZE - 1, hash, 0);
        return Bytes.of(hash, Packer.WORD - Packer.ADDRESS, Packer.ADDRESS);
    }

    static boolean verify(Curve curve, Bytes key, Bytes digest, Bytes signature) {
        byte[] point = key.toArray();
        byte[] numbers = signature.toArray();
        return isUncompressed(point)
                && digest.size() == Packer.WORD
                && numbers.length == SIGNATURE_SIZE
                && compare(numbers, 0, LOWEST_R) >= 0
                && compare(numbers, 0, ORDER) < 0
                && compare(numbers, Packer.WORD, HIGHEST_S) <= 0
                && curve.verify(numbers, digest.toArray(), point);
    }

    static Curve orJava(Supplier<Curve> preferred) {
        try {
            return preferred.get();
        } catch (LinkageError | RuntimeException e) {
            System.getLogger(Secp256k1.class.getName())
                    .log(System.Logger.Level.WARNING, "libsecp256k1 did not load, so signatures are slower: " + e);
            return new JavaCurve();
        }
    }

    private static boolean isUncompressed(byte[] key) {
        return key.length == KEY_SIZE && key[0] == UNCOMPRESSED;
    }

    private static int compare(byte[] numbers, int offset, byte[] word) {
        return Arrays.compareUnsigned(numbers, offset, offset + Packer.WORD, word, 0, Packer.WORD);
    }

    private static byte[] word(BigInteger number) {
        return new Packer().number(number, Packer.WORD).toBytes().toArray();
    }

    private static final class KeySigner implements Signer {
        private final byte[] privateKey;
        private final Bytes publicKey;

        KeySigner(byte[] privateKey) {
            this.privateKey = privateKey;
            this.publicKey = Bytes.of(CURVE.publicKey(privateKey));
        }

        @Override
        public Bytes publicKey() {
            return publicKey;
        }

        @Override
        public Bytes sign(Bytes digest) {
            if (digest.size() != Packer.WORD) {
                throw new IllegalArgumentException("a digest has 32 bytes, not " + digest.size());
            }
            return Bytes.of(CURVE.sign(digest.toArray(), privateKey));
        }
    }
}
