package dev.sluice.fabric.devnet;

import dev.sluice.conformance.BackendConformance;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.util.Map;

class FabricConformanceTest extends BackendConformance {
    @Override
    protected DevChain startChain() {
        return Plugins.devChain("fabric").start(Settings.of(Map.of()));
    }
}
