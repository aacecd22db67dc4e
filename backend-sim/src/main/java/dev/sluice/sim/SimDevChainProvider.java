package dev.sluice.sim;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.DevChainProvider;
import dev.sluice.spi.Settings;

/** The development chain named {@code sim}. With the setting {@code port}, it is served there from the start. */
public final class SimDevChainProvider implements DevChainProvider {
    /** For {@link java.util.ServiceLoader}. */
    public SimDevChainProvider() {}

    @Override
    public String name() {
        return SimBackend.NAME;
    }

    @Override
    public DevChain start(Settings settings) {
        if (settings.find(SimProvider.URL).isPresent()) {
            throw new ConfigException("the sim development chain runs in this process, so it takes no \"rpc-url\"");
        }
        settings.allowOnly("port");
        int port = (int) settings.number("port", -1, 0, 65_535);
        SimChain chain = new SimChain();
        try {
            if (port >= 0) {
                chain.serve(port);
            }
            return chain;
        } catch (ConfigException e) {
            chain.close();
            throw e;
        }
    }
}
