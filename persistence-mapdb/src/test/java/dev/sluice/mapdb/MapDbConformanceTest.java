package dev.sluice.mapdb;

import dev.sluice.conformance.StoreConformance;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Store;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class MapDbConformanceTest extends StoreConformance {
    @TempDir
    Path folder;

    @Override
    protected Store open(String name) {
        return Plugins.store("mapdb").open(folder.resolve(name).toString());
    }
}
