package dev.sluice.spi;

import dev.sluice.chain.Scheme;
import dev.sluice.model.Bytes;

/** One private key, which it never hands out. It is safe to call from any thread. */
public interface Signer {
    /** The public key, in the backend's encoding. */
    Bytes publicKey();

    /** A signature of the digest that the backend's {@link Scheme#verify} accepts. */
    Bytes sign(Bytes digest);
}
