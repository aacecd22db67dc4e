package dev.sluice.mapdb;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** A thread that does one job whenever it is woken, and tries again after a pause if the job fails. */
final class Worker {
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** The job. */
    interface Job {
        void run() throws IOException;
    }

    private final Thread thread;
    private final AtomicBoolean woken = new AtomicBoolean(true);
    private volatile boolean stopped;

    Worker(String name, Path folder, Job job) {
        thread = new Thread(() -> loop(folder, job), "sluice-store-" + name);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    void wake() {
        woken.set(true);
        LockSupport.unpark(thread);
    }

    /** Waits for the job under way, even if the caller is interrupted, unless the job itself is the caller. */
    void stop() {
        stopped = true;
        LockSupport.unpark(thread);
        boolean interrupted = false;
        while (thread.isAlive() && thread != Thread.currentThread()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void loop(Path folder, Job job) {
        boolean failing = false;
        while (!stopped) {
            if (!woken.getAndSet(false) && !failing) {
                park(Long.MAX_VALUE);
                continue;
            }
            try {
                job.run();
                failing = false;
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                if (!failing && !stopped) {
                    Faults.LOG.log(
                            Level.WARNING, "{0} failed in {1}, and will try again: {2}", thread.getName(), folder, e);
                }
                failing = true;
                for (long end = System.nanoTime() + RETRY_NANOS; !stopped && end - System.nanoTime() > 0; ) {
                    park(end - System.nanoTime());
                }
            }
        }
    }

    private static void park(long nanos) {
        // A callback may have interrupted this thread, which would then never sleep again.
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }
}
