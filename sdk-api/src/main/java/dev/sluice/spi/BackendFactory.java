package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import java.util.Optional;

/** Opens a backend for a client that is starting. */
@FunctionalInterface
public interface BackendFactory {
    /** What a client gives its backend. */
    interface Context {
        /** The user's settings. {@code keystore} and {@code password} name the key file, if the user gave one. */
        Settings settings();

        /** A part of the client's store for the backend alone: cursors, records, transactions in flight. */
        Store store();

        /** The user's own wallet, to use in place of one made from the settings. */
        Optional<Wallet> wallet();
    }

    /**
     * Connects. Before any deposit, the backend must have checked that the chain and the adjudicator are the expected ones.
     *
     * @throws ConfigException if a setting is wrong
     */
    Backend open(Context context);
}
