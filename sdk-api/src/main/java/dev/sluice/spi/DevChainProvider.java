package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import java.util.ServiceLoader;

/** A development chain that {@link ServiceLoader} finds by its backend's name. */
public interface DevChainProvider {
    /** The backend's name. */
    String name();

    /**
     * Starts a chain on loopback, or attaches to the development chain that a setting such as {@code rpc-url} names.
     *
     * @throws ConfigException if a tool is missing, saying what to install
     */
    DevChain start(Settings settings);
}
