package dev.sluice.node.wallet;

import dev.sluice.error.SluiceException;

/** A failure in the wallet's own words. */
final class Refusal extends SluiceException {
    private final Reason reason;

    Refusal(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    static void require(boolean condition, Reason reason, String otherwise) {
        if (!condition) {
            throw new Refusal(reason, otherwise);
        }
    }

    Reason reason() {
        return reason;
    }
}
