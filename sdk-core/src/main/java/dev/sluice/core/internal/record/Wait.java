package dev.sluice.core.internal.record;

/** The timers of a channel. None is stored, so a restart gives a peer its full time again. */
public enum Wait {
    RESEND_UPDATE,
    RESEND_SYNC,
    RESEND_CERTIFICATES,
    RESEND_FINAL,
    RESEND_CLOSE_REQUEST,
    RESEND_GUARD,
    /** For the towers to answer after a start. */
    TOWERS,
    /** Before proposing a lock or its release again. */
    LOCK_REFUSED,
    CREDIT_REFUSED,
    STOP_REFUSED,
    /** For the other members to close cooperatively. */
    CLOSE,
    /** For the peer to sign a move. */
    MOVE,
    /** For a neighbour to release the lock of a concluded child. */
    RELEASE,
    /** For the member whose turn it is to send the concluding transaction. */
    OTHER_SENDER
}
