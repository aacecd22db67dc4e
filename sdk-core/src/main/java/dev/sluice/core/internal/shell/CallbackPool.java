package dev.sluice.core.internal.shell;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs users' code on one thread, and on more for as long as some of it blocks. */
final class CallbackPool {
    static final long STALL_MILLIS = 10;

    private static final int MAX_THREADS = 512;

    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            1,
            MAX_THREADS,
            1,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            CallbackPool::newThread,
            (task, stopped) -> newThread(task).start());
    private @Nullable Runnable oldest;
    private long oldestSince;

    void execute(Runnable task) {
        pool.execute(task);
    }

    /** Adds a thread if the queue has not moved. Returns whether anything is waiting. */
    boolean supervise(long now) {
        Runnable head = pool.getQueue().peek();
        if (head == null || !head.equals(oldest)) {
            oldest = head;
            oldestSince = now;
        } else if (now - oldestSince >= STALL_MILLIS) {
            resize(pool.getActiveCount() + 1);
            oldestSince = now;
        }
        if (head == null && pool.getCorePoolSize() > 1) {
            resize(1);
        }
        return head != null;
    }

    /** What is queued still runs, even behind callbacks that never return. */
    void shutdown(LongSupplier clock) {
        long giveUpAt = clock.getAsLong() + STALL_MILLIS * MAX_THREADS;
        while (supervise(clock.getAsLong()) && clock.getAsLong() < giveUpAt) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        pool.shutdown();
    }

    private void resize(int threads) {
        pool.setCorePoolSize(Math.min(MAX_THREADS, threads));
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "sluice-callback");
        thread.setDaemon(true);
        return thread;
    }
}
