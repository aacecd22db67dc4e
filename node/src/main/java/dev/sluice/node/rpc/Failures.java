package dev.sluice.node.rpc;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;
import dev.sluice.node.session.NodeException;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Turns exceptions into gRPC statuses that say whether money may have moved. */
public final class Failures {
    /** The trailer that holds {@link #NONE} or {@code in-doubt}. */
    public static final Metadata.Key<String> OUTCOME =
            Metadata.Key.of("sluice-outcome", Metadata.ASCII_STRING_MARSHALLER);
    /** The call has moved no money, and never will. */
    public static final String NONE = "none";

    private static final System.Logger LOG = System.getLogger(Failures.class.getName());
    // The description travels in a trailer, percent-encoded, and trailers have 8 KiB.
    private static final int MAX_DESCRIPTION = 700;

    private Failures() {}

    /** Starts some work so that it fails in one way, whether it throws or its future does. */
    public static <T> CompletableFuture<T> attempt(Callable<CompletableFuture<T>> work) {
        try {
            return work.call();
        } catch (Exception e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /** The exception inside a future's wrapping. */
    public static Throwable unwrap(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null
                ? unwrap(failure.getCause())
                : failure;
    }

    /** What to tell the caller. A fault in the node is logged, and its details stay there. */
    public static String describe(Throwable failure) {
        if (failure instanceof SluiceException || failure instanceof IllegalArgumentException) {
            return String.valueOf(failure.getMessage());
        }
        LOG.log(System.Logger.Level.ERROR, "a call failed", failure);
        return "the node failed; its log has the cause";
    }

    /** The status and the trailer for a failed call. */
    public static StatusRuntimeException toStatus(Throwable wrapped) {
        Throwable failure = unwrap(wrapped);
        boolean inDoubt = failure instanceof SluiceException known
                ? known.moneyMayHaveMoved()
                : !(failure instanceof IllegalArgumentException);
        String text = describe(failure);
        return statusOf(failure)
                .withDescription(text.substring(0, Math.min(text.length(), MAX_DESCRIPTION)))
                .asRuntimeException(outcome(inDoubt));
    }

    static Metadata outcome(boolean inDoubt) {
        Metadata trailers = new Metadata();
        trailers.put(OUTCOME, inDoubt ? "in-doubt" : NONE);
        return trailers;
    }

    private static Status statusOf(Throwable failure) {
        if (failure instanceof NodeException refusal) {
            return switch (refusal.kind()) {
                case NOT_FOUND -> Status.NOT_FOUND;
                case EXISTS -> Status.ALREADY_EXISTS;
                case INVALID -> Status.INVALID_ARGUMENT;
                case PRECONDITION, EXPIRED -> Status.FAILED_PRECONDITION;
                case NOT_HERE -> Status.UNAVAILABLE;
                case LIMIT -> Status.RESOURCE_EXHAUSTED;
            };
        }
        if (failure instanceof RefusedException refusal) {
            return refusal.reason() == RefusedException.Reason.LIMIT
                    ? Status.RESOURCE_EXHAUSTED
                    : Status.FAILED_PRECONDITION;
        }
        if (failure instanceof ChainException chain) {
            return chain.reason() == ChainException.Reason.UNAVAILABLE
                    ? Status.UNAVAILABLE
                    : Status.FAILED_PRECONDITION;
        }
        if (failure instanceof StoreException) {
            return Status.UNAVAILABLE;
        }
        if (failure instanceof IllegalArgumentException || failure instanceof ConfigException) {
            return Status.INVALID_ARGUMENT;
        }
        return failure instanceof SluiceException ? Status.UNKNOWN : Status.INTERNAL;
    }
}
