package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An intent that somebody waits for. */
final class Job {
    final Intent intent;
    /** The nonce of the transaction that completed it. */
    final CompletableFuture<Long> result = new CompletableFuture<>();

    final long askedAtNanos = System.nanoTime();
    long deadline;
    /** Where its transaction waits, if it has one. */
    @Nullable
    Slot slot;

    int reverts;
    /** Whether a transaction of its own may have got in without a receipt being found. */
    boolean inDoubt;

    Job(Intent intent, long deadline) {
        this.intent = intent;
        this.deadline = deadline;
    }

    boolean isUrgent() {
        return deadline != Long.MAX_VALUE;
    }

    void giveUp(String why) {
        result.completeExceptionally(new ChainException(ChainException.Reason.UNAVAILABLE, why));
    }
}
