package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/** A channel did not open after its members had agreed on it. The client takes back what it put in by itself. */
public final class FundingException extends SluiceException {
    /** A failure whose message says who did not fund. */
    public FundingException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Override
    public boolean moneyMayHaveMoved() {
        return true;
    }
}
