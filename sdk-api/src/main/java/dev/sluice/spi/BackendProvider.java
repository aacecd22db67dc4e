package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;

/** A backend that {@link ServiceLoader} finds by name. */
public interface BackendProvider extends BackendFactory {
    /** The name that users write, such as {@code ethereum}. */
    String name();

    /**
     * Makes a new account key in {@code keystore}, which must not exist, protected by the password.
     *
     * @throws ConfigException if this chain's keys come from elsewhere
     */
    default Account createKeystore(Path keystore, char[] password) {
        throw new ConfigException("the " + name() + " backend does not make keys");
    }

    /**
     * Puts an adjudicator on the chain, and returns the settings that clients add to use it.
     *
     * @throws ConfigException if this chain's adjudicator is installed in another way
     */
    default Map<String, String> deploy(Settings settings) {
        throw new ConfigException("the " + name() + " backend does not deploy its adjudicator");
    }
}
