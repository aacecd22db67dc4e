package dev.sluice.error;

import org.jspecify.annotations.Nullable;

/**
 * A channel did not open after its members had agreed on it, or a top-up was not credited. The client closes such a
 * channel by itself and takes back what it put in, less any intermediaries' fees and what an app's rule lets the peer win.
 */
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
