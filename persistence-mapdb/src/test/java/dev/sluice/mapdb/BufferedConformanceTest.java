package dev.sluice.mapdb;

import dev.sluice.conformance.StoreConformance;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Store;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** The weaker mode, with a checkpoint after almost every write. */
class BufferedConformanceTest extends StoreConformance {
    @TempDir
    Path folder;

    @Override
    protected Store open(String name) {
        return Plugins.store("mapdb").open(folder.resolve(name) + "?flush=false&checkpoint-bytes=1024");
    }
}
