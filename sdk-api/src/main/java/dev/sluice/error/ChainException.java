package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** The chain refused a call, or could not be asked. */
public final class ChainException extends SluiceException {
    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** The chain did not answer. The call may still take effect. */
        UNAVAILABLE,
        /** The account lacks the money for the deposit or for the fee. */
        INSUFFICIENT_FUNDS,
        /** The asset is unknown, or behaves in a way that the adjudicator refuses. */
        BAD_ASSET,
        /** A signature or certificate is missing or wrong. */
        BAD_SIGNATURE,
        /** The params or the state break a rule of form, or are not the ones on chain. */
        MALFORMED,
        /** The state counts deposits that the chain does not hold, or forgets a withdrawal. */
        UNBACKED,
        /** The chain already has this state or a newer one. */
        STALE,
        /** The channel is not in the phase that the call needs. */
        WRONG_PHASE,
        /** A period that must end first is still running. */
        TOO_EARLY,
        /** The period for the call has ended. */
        TOO_LATE,
        /** The app does not allow the move. */
        BAD_MOVE,
        /** The call would change nothing. */
        NOTHING_TO_DO
    }

    private final Reason reason;

    /** A failure. */
    public ChainException(Reason reason, String message) {
        this(reason, message, null);
    }

    /** A failure with a cause. */
    public ChainException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    /** Why it failed. */
    public Reason reason() {
        return reason;
    }

    @Override
    public boolean moneyMayHaveMoved() {
        return reason == Reason.UNAVAILABLE;
    }
}
