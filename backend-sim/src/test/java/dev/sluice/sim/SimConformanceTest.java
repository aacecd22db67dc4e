package dev.sluice.sim;

import dev.sluice.conformance.BackendConformance;
import dev.sluice.spi.DevChain;

class SimConformanceTest extends BackendConformance {
    @Override
    protected DevChain startChain() {
        return new SimChain();
    }
}
