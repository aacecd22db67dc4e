package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.spi.Store.Change;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Group commit: all writes that arrive during one transaction share the next. */
final class Committer {
    private static final long MAX_WAITING_BYTES = 256 << 20;
    private static final long BATCH_BYTES = 4 << 20;

    private final Link link;
    private final Lease lease;
    private final Deque<Batch> batches = new ArrayDeque<>();
    private long waitingBytes;
    private boolean closed;

    Committer(Link link, Lease lease) {
        this.link = link;
        this.lease = lease;
    }

    synchronized CompletableFuture<Void> submit(List<Change> changes) {
        long weight = Batch.weigh(changes);
        if (closed) {
            return CompletableFuture.failedFuture(link.closedError());
        }
        if (waitingBytes + weight > MAX_WAITING_BYTES) {
            return CompletableFuture.failedFuture(
                    new StoreException(Reason.UNAVAILABLE, "at most 256 MiB may wait to be written to PostgreSQL"));
        }
        if (batches.isEmpty() || batches.getLast().bytes() >= BATCH_BYTES) {
            batches.add(new Batch());
            notifyAll();
        }
        waitingBytes += weight;
        return batches.getLast().add(changes, weight);
    }

    /** Commits until {@link #refuseMore} has been called and nothing waits. */
    void run() {
        for (Batch batch = next(); batch != null; batch = next()) {
            try {
                lease.write(batch);
                batch.succeed();
            } catch (StoreException e) {
                batch.fail(e);
            } catch (RuntimeException | OutOfMemoryError e) {
                batch.fail(new StoreException(Reason.UNAVAILABLE, "cannot write to PostgreSQL: " + e, e));
            }
        }
    }

    synchronized void refuseMore() {
        closed = true;
        notifyAll();
    }

    private synchronized @Nullable Batch next() {
        while (batches.isEmpty() && !closed) {
            try {
                wait();
            } catch (InterruptedException e) {
                Link.LOG.log(Level.DEBUG, "A callback interrupted the store's thread, which goes on");
            }
        }
        Batch batch = batches.poll();
        waitingBytes -= batch == null ? 0 : batch.bytes();
        return batch;
    }
}
