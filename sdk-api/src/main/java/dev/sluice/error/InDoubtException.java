package dev.sluice.error;

import java.util.concurrent.CompletableFuture;

/** The call may yet take effect: a signature or a transaction is out, and the answer has not come. */
public final class InDoubtException extends SluiceException {
    private final transient CompletableFuture<Boolean> outcome;

    /** A doubt that {@code outcome} resolves. */
    public InDoubtException(String message, CompletableFuture<Boolean> outcome) {
        super(message);
        this.outcome = outcome;
    }

    /**
     * Completes with true once the call has taken effect, or false once it never can. It fails if this client cannot
     * find out, as when it is closed first; after a restart, repeat a payment with its id to learn the outcome.
     */
    public CompletableFuture<Boolean> outcome() {
        return outcome.copy();
    }

    @Override
    public boolean moneyMayHaveMoved() {
        return true;
    }
}
