package dev.sluice.system;

import dev.sluice.conformance.BusConformance;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.spi.Bus;
import java.util.List;

class MemoryNetworkTest extends BusConformance {
    private final MemoryNetwork network = new MemoryNetwork();

    @Override
    protected Bus newBus(List<String> listenAddresses) {
        return listenAddresses.isEmpty() ? network.newDiallingBus() : network.newBus();
    }

    @Override
    protected String newAddress() {
        return "memory:";
    }
}
