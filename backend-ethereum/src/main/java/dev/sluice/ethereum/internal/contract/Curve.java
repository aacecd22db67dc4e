package dev.sluice.ethereum.internal.contract;

/**
 * An implementation of secp256k1. Signatures are {@code r} and {@code s}, 32 bytes each, and public keys are
 * uncompressed. {@link Secp256k1} has checked sizes and ranges.
 */
interface Curve {
    byte[] publicKey(byte[] privateKey);

    /** The RFC 6979 signature, with the low {@code s}. */
    byte[] sign(byte[] digest, byte[] privateKey);

    /** False also for a key that is not on the curve. */
    boolean verify(byte[] signature, byte[] digest, byte[] publicKey);

    /** For a valid signature, the parity of its point's y. */
    int recoveryId(byte[] signature, byte[] digest, byte[] publicKey);
}
