package dev.sluice.fabric.internal.client;

import dev.sluice.error.ChainException;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Runs blocking jobs on a few threads, the earliest deadline first. */
final class Lane implements AutoCloseable {
    private static final int MAX_WAITING = 10_000;
    private static final Comparator<Job> URGENCY =
            Comparator.comparingLong(Job::deadline).thenComparingLong(Job::arrival);

    private record Job(long deadline, long arrival, Runnable work, CompletableFuture<Void> done)
            implements Runnable, Comparable<Job> {
        @Override
        public void run() {
            try {
                work.run();
                done.complete(null);
            } catch (ChainException e) {
                done.completeExceptionally(e);
            } catch (RuntimeException | Error e) {
                done.completeExceptionally(Connection.unavailable("the call broke off: " + e, e));
            }
        }

        @Override
        public int compareTo(Job other) {
            return URGENCY.compare(this, other);
        }

        void refuse(String why) {
            done.completeExceptionally(Connection.unavailable("the call was not sent: " + why, null));
        }
    }

    private final Threads threads;
    private final ThreadPoolExecutor pool;
    private final AtomicLong arrivals = new AtomicLong();

    Lane(String name, int width) {
        threads = new Threads(name);
        pool = new ThreadPoolExecutor(width, width, 5, TimeUnit.SECONDS, new PriorityBlockingQueue<>(), threads);
        pool.allowCoreThreadTimeOut(true);
    }

    /** The future fails only with a {@link ChainException}. */
    CompletableFuture<Void> run(long deadline, Runnable work) {
        Job job = new Job(deadline, arrivals.incrementAndGet(), work, new CompletableFuture<>());
        try {
            if (pool.getQueue().size() < MAX_WAITING) {
                pool.execute(job);
            } else {
                job.refuse(MAX_WAITING + " others are waiting");
            }
        } catch (RejectedExecutionException e) {
            job.refuse("the backend is closed");
        }
        return job.done();
    }

    boolean isBusy() {
        return pool.getActiveCount() > 0 || !pool.getQueue().isEmpty();
    }

    @Override
    public void close() {
        pool.shutdownNow().forEach(waiting -> ((Job) waiting).refuse("the backend is closed"));
        threads.join();
    }
}
