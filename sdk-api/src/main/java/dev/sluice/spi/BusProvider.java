package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;

/** A bus that {@link ServiceLoader} finds by the scheme of an address. */
public interface BusProvider {
    /** The schemes that it serves, such as {@code tcp}. */
    Set<String> schemes();

    /**
     * A bus that will listen at these addresses, or only dial out if there are none.
     *
     * @throws ConfigException if an address is malformed
     */
    Bus create(List<String> listenAddresses);
}
