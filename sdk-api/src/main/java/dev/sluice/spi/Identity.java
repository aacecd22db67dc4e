package dev.sluice.spi;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;

/** Lets a bus prove whose client it serves, and check the same of peers. It is safe to call from any thread. */
public interface Identity {
    /** This party's account. */
    Account account();

    /**
     * A proof, of at most 8 KiB, that this party answers the challenge. It must be of no use for any other challenge,
     * nor as a signature of a transaction or a state.
     */
    Bytes prove(Bytes challenge);

    /** Whether the holder of {@code account} made this proof for this challenge. Never throws. */
    boolean verify(Account account, Bytes challenge, Bytes proof);
}
