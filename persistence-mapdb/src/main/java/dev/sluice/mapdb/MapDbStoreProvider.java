package dev.sluice.mapdb;

import dev.sluice.spi.Store;
import dev.sluice.spi.StoreProvider;

/** Opens {@code mapdb:<folder>}, with the options {@code flush} and {@code checkpoint-bytes} after a {@code ?}. */
public final class MapDbStoreProvider implements StoreProvider {
    /** For the service loader. */
    public MapDbStoreProvider() {}

    @Override
    public String name() {
        return "mapdb";
    }

    @Override
    public Store open(String location) {
        return MapDbStore.open(Options.parse(location), channel -> channel.force(false));
    }
}
