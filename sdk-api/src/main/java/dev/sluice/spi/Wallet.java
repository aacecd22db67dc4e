package dev.sluice.spi;

import dev.sluice.model.Bytes;

/** A party's keys. It signs and never hands them out, so a key service or an HSM can stand behind it. */
public interface Wallet {
    /** The key of the account, which signs transactions and proves the party's identity. */
    Signer accountKey();

    /**
     * The signing key for one channel. The same seed must give the same key after any restart, or the channel's money
     * cannot be recovered; different seeds must give different keys. The seed is stored in the clear, so the key must
     * not follow from the seed alone.
     */
    Signer channelKey(Bytes seed);
}
