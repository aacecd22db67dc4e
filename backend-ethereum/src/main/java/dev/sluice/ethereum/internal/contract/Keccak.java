package dev.sluice.ethereum.internal.contract;

import dev.sluice.model.Bytes;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** Ethereum's hash. */
public final class Keccak {
    // Making a digest costs about as much as using it, and a payment takes many hashes.
    private static final ThreadLocal<KeccakDigest> DIGEST = ThreadLocal.withInitial(() -> new KeccakDigest(256));

    private Keccak() {}

    /** Keccak-256 of the bytes. */
    public static Bytes hash(Bytes bytes) {
        return hash(bytes.toArray());
    }

    /** Keccak-256 of the bytes. */
    public static Bytes hash(byte[] bytes) {
        byte[] hash = new byte[Packer.WORD];
        hashInto(bytes, 0, bytes.length, hash, 0);
        return Bytes.of(hash);
    }

    /** The hash of a type's or an event's signature. */
    static Bytes ofText(String text) {
        return hash(Bytes.utf8(text));
    }

    /** The two ranges may overlap. */
    static void hashInto(byte[] bytes, int offset, int length, byte[] target, int targetOffset) {
        KeccakDigest digest = DIGEST.get();
        digest.update(bytes, offset, length);
        digest.doFinal(target, targetOffset);
    }
}
