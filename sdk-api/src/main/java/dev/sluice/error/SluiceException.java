package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** The root of Sluice's exceptions. The subclass says which step failed. */
public class SluiceException extends RuntimeException {
    /** A failure described by {@code message}. */
    public SluiceException(String message) {
        super(message);
    }

    /** A failure with a cause. */
    public SluiceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** False if the call that failed has moved no money and never will, transaction fees aside. */
    public boolean moneyMayHaveMoved() {
        return false;
    }
}
