package dev.sluice.benchmarks.rig;

import dev.sluice.core.MemoryStore;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Store;
import java.nio.file.Path;

/** Where a party keeps its channels. */
public enum Storage {
    /** The MapDB store, as it is by default. */
    FLUSHED,
    /** The MapDB store without flushes. */
    BUFFERED,
    /** Nowhere that outlasts the client: for a crowd that only makes load. */
    MEMORY;

    public Store open(Path folder) {
        return this == MEMORY ? new MemoryStore() : Plugins.store("mapdb").open(folder + "?flush=" + (this == FLUSHED));
    }
}
