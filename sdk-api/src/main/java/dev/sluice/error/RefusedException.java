package dev.sluice.error;

/** This client, the peer or an intermediary said no. What was refused can never be enforced. */
public final class RefusedException extends SluiceException {
    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** The peer's or an intermediary's handler or policy declined, or its checks failed. */
        DECLINED,
        /** The peer could not be reached, or did not answer, in time. */
        TIMED_OUT,
        /** A balance is too small. */
        INSUFFICIENT_FUNDS,
        /** The budget is spent, ended or revoked. */
        OVER_BUDGET,
        /** The channel or the client is closing, disputed or closed. */
        CLOSED,
        /** Too much is queued, or another limit is reached. */
        LIMIT,
        /** The call does not fit the channel, such as a move that the app forbids. */
        INVALID
    }

    private final Reason reason;

    /** A refusal. */
    public RefusedException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    /** Why it was refused. */
    public Reason reason() {
        return reason;
    }
}
