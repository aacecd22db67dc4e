package dev.sluice.core.internal.step;

import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a broken condition into a refusal. */
public final class Checks {
    private Checks() {}

    public static void require(boolean condition, Reason reason, String otherwise) {
        if (!condition) {
            throw new RefusedException(reason, otherwise);
        }
    }

    public static <T> T present(@Nullable T value, Reason reason, String otherwise) {
        if (value == null) {
            throw new RefusedException(reason, otherwise);
        }
        return value;
    }

    /** Runs model code, whose range checks speak of arguments, on values that a peer may have chosen. */
    public static <T> T wellFormed(Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Reason.INVALID, String.valueOf(e.getMessage()));
        }
    }

    /** Requires one amount in range for each asset. */
    public static void requireAmounts(List<BigInteger> amounts, int assets) {
        require(
                amounts.size() == assets
                        && amounts.stream().allMatch(amount -> amount.signum() >= 0 && amount.bitLength() <= 128),
                Reason.INVALID,
                "the amounts do not fit the channel's assets");
    }
}
