package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** The store cannot be opened, read or written. */
public final class StoreException extends SluiceException {
    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** A passing fault, such as a full disk or a lost connection. Writing is tried again. */
        UNAVAILABLE,
        /** Another client has the store open. */
        LOCKED,
        /** Another client has taken the store over. This one must never write again. */
        FENCED,
        /** The data is damaged, or has a format that this release does not know. */
        DAMAGED
    }

    private final Reason reason;

    /** A failure. */
    public StoreException(Reason reason, String message) {
        this(reason, message, null);
    }

    /** A failure with a cause. */
    public StoreException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    /** Why it failed. */
    public Reason reason() {
        return reason;
    }
}
