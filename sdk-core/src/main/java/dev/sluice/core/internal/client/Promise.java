package dev.sluice.core.internal.client;

import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.error.SluiceException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A caller's future. It is completed away from the protocol thread, since its dependants are the user's code. */
final class Promise<T> {
    final CompletableFuture<T> future = new CompletableFuture<>();

    private final Scheduler scheduler;
    private boolean settled;

    Promise(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    @SuppressWarnings("NullAway") // A Promise<Void> is kept with null.
    void keep(@Nullable T value) {
        settle(() -> future.complete(value));
    }

    void fail(SluiceException cause) {
        settle(() -> future.completeExceptionally(cause));
    }

    private void settle(Runnable completion) {
        if (!settled) {
            settled = true;
            scheduler.callback(completion);
        }
    }
}
