package dev.sluice.tcp;

import dev.sluice.conformance.BusConformance;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Plugins;
import java.util.List;

class TcpConformanceTest extends BusConformance {
    @Override
    protected Bus newBus(List<String> listenAddresses) {
        return Plugins.bus("tcp").create(listenAddresses);
    }

    @Override
    protected String newAddress() {
        return "tcp://127.0.0.1:0";
    }
}
