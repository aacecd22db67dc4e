package dev.sluice.node.wallet;

import dev.sluice.error.FundingException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.SluiceException;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.NodeException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeoutException;

/** A failure as a JSON-RPC error. */
record Problem(int code, String message, Map<String, String> data) {
    static Problem of(Throwable wrapped) {
        Throwable failure = Failures.unwrap(wrapped);
        Reason reason = reasonOf(failure);
        return new Problem(
                reason.code(),
                failure instanceof TimeoutException ? "it is still under way" : Failures.describe(failure),
                Map.of("reason", reason.name().toLowerCase(Locale.ROOT).replace('_', '-')));
    }

    static Reason reasonOf(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal.reason();
        }
        if (failure instanceof IllegalArgumentException) {
            return Reason.INVALID;
        }
        if (!(failure instanceof SluiceException known) || known.moneyMayHaveMoved()) {
            return Reason.IN_DOUBT;
        }
        if (failure instanceof RefusedException refusal) {
            return switch (refusal.reason()) {
                case OVER_BUDGET -> Reason.OVER_BUDGET;
                case INSUFFICIENT_FUNDS -> Reason.INSUFFICIENT_FUNDS;
                case LIMIT -> Reason.LIMIT;
                case INVALID -> Reason.INVALID;
                default -> Reason.REFUSED;
            };
        }
        if (failure instanceof NodeException refusal) {
            return switch (refusal.kind()) {
                case NOT_FOUND, EXPIRED -> Reason.NOT_FOUND;
                default -> Reason.INVALID;
            };
        }
        return failure instanceof FundingException ? Reason.REFUSED : Reason.UNAVAILABLE;
    }
}
