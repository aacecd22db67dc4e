package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import java.util.ServiceLoader;

/** A store that {@link ServiceLoader} finds by the part of its location before the colon. */
public interface StoreProvider {
    /** The name that users write, such as {@code mapdb}. */
    String name();

    /**
     * Opens the store, making it if need be, and takes ownership.
     *
     * @param location all that follows the name and the colon
     * @throws StoreException if another client owns it, or it is damaged
     * @throws ConfigException if the location is malformed
     */
    Store open(String location);
}
