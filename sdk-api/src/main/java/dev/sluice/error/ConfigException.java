package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A setting, key file or plugin name is wrong, or the chain is not the one that was configured. */
public final class ConfigException extends SluiceException {
    /** A failure whose message names the setting. */
    public ConfigException(String message) {
        super(message);
    }

    /** A failure with a cause. */
    public ConfigException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
