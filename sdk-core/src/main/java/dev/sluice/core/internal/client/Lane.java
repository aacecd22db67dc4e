package dev.sluice.core.internal.client;

import dev.sluice.core.internal.shell.Scheduler;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One kind of user callback, with its own bounds, so that a slow or broken one holds up nothing else. */
final class Lane {
    private static final System.Logger LOG = System.getLogger(Lane.class.getName());

    private final Scheduler scheduler;
    private final int threads;
    private final int capacity;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private int running;

    Lane(Scheduler scheduler, int threads, int capacity) {
        this.scheduler = scheduler;
        this.threads = threads;
        this.capacity = capacity;
    }

    /** Returns false, and drops the task, if the lane is full. */
    boolean offer(Runnable task) {
        synchronized (this) {
            if (waiting.size() >= capacity) {
                return false;
            }
            waiting.add(task);
            if (running == threads) {
                return true;
            }
            running++;
        }
        scheduler.callback(this::drain);
        return true;
    }

    private void drain() {
        for (Runnable task = next(); task != null; task = next()) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.log(System.Logger.Level.WARNING, "a callback has failed", e);
            }
        }
    }

    private synchronized @Nullable Runnable next() {
        Runnable task = waiting.poll();
        if (task == null) {
            running--;
        }
        return task;
    }
}
