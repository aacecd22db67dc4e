package dev.sluice.core.internal.shell;

import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.StoreException;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one batch at a time, again and again if need be, and releases it only when it is durable. */
final class Saver {
    private static final long OWNERSHIP_CHECK_MILLIS = 1000;

    private final Store store;
    private final Shelf shelf;
    private final Policy policy;
    private final Scheduler scheduler;
    private final Observer observer;
    private final Consumer<Batch> release;
    private @Nullable Batch unsaved;
    private @Nullable List<Store.Change> changes;
    private @Nullable StoreException fault;
    private boolean writing;
    private long actAt;
    private long checkOwnershipAt;

    Saver(Store store, Shelf shelf, Policy policy, Scheduler scheduler, Observer observer, Consumer<Batch> release) {
        this.store = store;
        this.shelf = shelf;
        this.policy = policy;
        this.scheduler = scheduler;
        this.observer = observer;
        this.release = release;
    }

    boolean isIdle() {
        return unsaved == null;
    }

    /** Why the store takes no writes, or null if it does. */
    @Nullable
    StoreException fault() {
        return fault;
    }

    void save(Batch batch, long now) {
        unsaved = batch;
        changes = null;
        write(batch, now);
    }

    /** Retries a failed write, notices one that hangs, and returns when it next has work. */
    long tick(long now) {
        if (unsaved != null && now >= actAt) {
            if (writing) {
                actAt = Long.MAX_VALUE;
                freeze(new StoreException(
                        StoreException.Reason.UNAVAILABLE,
                        "a write has not finished in " + policy.responseTimeout() + " ms"));
            } else {
                write(unsaved, now);
            }
        }
        if (unsaved == null && now >= checkOwnershipAt) {
            // An idle client would otherwise go on answering for a store that another has taken over.
            checkOwnershipAt = now + OWNERSHIP_CHECK_MILLIS;
            Failures.attempt(() -> store.write(List.of())).whenComplete((done, error) -> {
                if (error != null && isFatal(Failures.ofStore(error))) {
                    scheduler.execute(() -> observer.onFatal(Failures.ofStore(error)));
                }
            });
        }
        return unsaved == null ? checkOwnershipAt : actAt;
    }

    private void write(Batch batch, long now) {
        writing = true;
        actAt = now + policy.responseTimeout();
        CompletableFuture<Void> written = Failures.attempt(() -> {
            // A failed write may have been applied, so its repeat must be the very same.
            List<Store.Change> same = changes != null ? changes : shelf.changes(batch);
            changes = same;
            if (same.isEmpty()) {
                return CompletableFuture.completedFuture(null);
            }
            checkOwnershipAt = now + OWNERSHIP_CHECK_MILLIS;
            return store.write(same);
        });
        if (written.isDone() && !written.isCompletedExceptionally()) {
            onWritten(batch, null);
        } else {
            written.whenComplete((done, error) -> scheduler.execute(() -> onWritten(batch, error)));
        }
    }

    private void onWritten(Batch batch, @Nullable Throwable error) {
        writing = false;
        if (error == null) {
            if (fault != null) {
                observer.onEffect(new Effect.Warn("the store takes writes again"));
            }
            fault = null;
            unsaved = null;
            release.accept(batch);
        } else if (isFatal(Failures.ofStore(error))) {
            actAt = Long.MAX_VALUE;
            observer.onFatal(Failures.ofStore(error));
        } else {
            actAt = scheduler.now() + policy.retryInterval();
            freeze(Failures.ofStore(error));
        }
    }

    private void freeze(StoreException cause) {
        if (fault == null) {
            fault = new StoreException(
                    cause.reason(), "channels are frozen until the store can be written: " + cause.getMessage(), cause);
            observer.onFrozen(fault);
        }
    }

    private static boolean isFatal(StoreException error) {
        return error.reason() == StoreException.Reason.FENCED;
    }
}
