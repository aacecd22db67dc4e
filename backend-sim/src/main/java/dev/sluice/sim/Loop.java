package dev.sluice.sim;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One thread that runs tasks in order. */
final class Loop {
    private static final System.Logger LOG = System.getLogger(Loop.class.getName());

    private final ScheduledThreadPoolExecutor executor;
    private volatile @Nullable Thread thread;

    Loop(String name) {
        executor = new ScheduledThreadPoolExecutor(1, work -> {
            Thread made = Threads.daemon(name, work);
            thread = made;
            return made;
        });
        executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** False if the loop has been closed, so that the task will not run. */
    boolean run(Runnable task) {
        return runAfter(Duration.ZERO, task);
    }

    boolean runAfter(Duration delay, Runnable task) {
        try {
            executor.schedule(logged(task), delay.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    Future<?> repeat(Duration interval, Runnable task) {
        return executor.scheduleWithFixedDelay(
                logged(task), interval.toNanos(), interval.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Finishes the tasks that are due, and drops the others. */
    void close() {
        executor.shutdown();
        Thread started = thread;
        if (started != null) {
            Threads.join(started);
        }
    }

    private static Runnable logged(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.log(System.Logger.Level.WARNING, "a task of the sim backend failed", e);
            }
        };
    }
}
