package dev.sluice.postgres;

import dev.sluice.spi.Store;
import dev.sluice.spi.StoreProvider;

/**
 * Opens {@code postgres://user@host:port/database?store=<name>}. Opening takes the store's lease, or fails as {@code
 * LOCKED} while another owner's lease is live.
 */
public final class PostgresStoreProvider implements StoreProvider {
    /** For the service loader. */
    public PostgresStoreProvider() {}

    @Override
    public String name() {
        return "postgres";
    }

    @Override
    public Store open(String location) {
        return PostgresStore.open(Address.parse(location, System.getenv()));
    }
}
