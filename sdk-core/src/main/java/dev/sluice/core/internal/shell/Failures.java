package dev.sluice.core.internal.shell;

import dev.sluice.error.ChainException;
import dev.sluice.error.StoreException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Reads the exceptions of futures. */
final class Failures {
    private Failures() {}

    /** An error that does not say otherwise may have had an effect, and may pass. */
    static ChainException ofChain(Throwable error) {
        return unwrap(error) instanceof ChainException known
                ? known
                : new ChainException(ChainException.Reason.UNAVAILABLE, String.valueOf(unwrap(error)), error);
    }

    static StoreException ofStore(Throwable error) {
        return unwrap(error) instanceof StoreException known
                ? known
                : new StoreException(StoreException.Reason.UNAVAILABLE, String.valueOf(unwrap(error)), error);
    }

    /** The future that {@code work} returns, or one that has failed with what it throws. */
    static CompletableFuture<Void> attempt(Supplier<CompletableFuture<Void>> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private static Throwable unwrap(Throwable error) {
        return error instanceof CompletionException && error.getCause() != null ? error.getCause() : error;
    }
}
