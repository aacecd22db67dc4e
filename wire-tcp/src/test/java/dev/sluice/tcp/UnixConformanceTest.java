package dev.sluice.tcp;

import dev.sluice.conformance.BusConformance;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Plugins;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

class UnixConformanceTest extends BusConformance {
    @TempDir
    Path folder;

    private int count;

    @Override
    protected Bus newBus(List<String> listenAddresses) {
        return Plugins.bus("unix").create(listenAddresses);
    }

    @Override
    protected String newAddress() {
        return "unix://" + folder.resolve("s" + count++);
    }
}
