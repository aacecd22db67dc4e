package dev.sluice.ethereum.internal;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.time.Duration;
import java.util.Optional;

/** Whose store this is. It is written once the chain has been checked, and vouches for it while the chain is down. */
record Binding(long chainId, Bytes adjudicator, Bytes account) {
    private static final String KEY = "binding";

    static Optional<Binding> read(Store store) {
        return Stored.read(store, KEY, in -> new Binding(in.number(), in.raw(Addresses.SIZE), in.raw(Addresses.SIZE)));
    }

    void write(Store store) {
        Bytes value = Stored.encode(out -> out.number(chainId).raw(adjudicator).raw(account));
        Stored.write(store, KEY, value, Duration.ofMinutes(1));
    }

    void require(Bytes givenAdjudicator, Bytes givenAccount) {
        require("adjudicator", adjudicator, givenAdjudicator);
        require("account", account, givenAccount);
    }

    private static void require(String what, Bytes stored, Bytes given) {
        if (!stored.equals(given)) {
            throw new ConfigException("the store belongs to the " + what + " " + Addresses.format(stored) + ", not to "
                    + Addresses.format(given));
        }
    }
}
