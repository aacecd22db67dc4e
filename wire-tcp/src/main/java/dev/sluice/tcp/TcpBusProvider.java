package dev.sluice.tcp;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Bus;
import dev.sluice.spi.BusProvider;
import java.util.List;
import java.util.Set;

/** Makes buses for {@code tcp://host:port} and {@code unix:///path}. Each can listen at, and dial, both kinds. */
public final class TcpBusProvider implements BusProvider {
    /** For {@link java.util.ServiceLoader}. */
    public TcpBusProvider() {}

    @Override
    public Set<String> schemes() {
        return Set.of("tcp", "unix");
    }

    @Override
    public Bus create(List<String> listenAddresses) {
        try {
            return new TcpBus(listenAddresses.stream().map(Address::parse).toList(), Caps.STANDARD);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(String.valueOf(e.getMessage()), e);
        }
    }
}
