package dev.sluice.ethereum.internal.base;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A thread that repeats one step, and rests in between for as long as the step asks or until it is woken. */
public final class Worker implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Worker.class.getName());
    private static final Duration REST_AFTER_FAULT = Duration.ofSeconds(1);

    private final Thread thread;
    private final Semaphore wakes = new Semaphore(0);
    private volatile boolean stopped;

    public Worker(String name, Supplier<Duration> step) {
        thread = new Thread(() -> repeat(step), name);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public void wake() {
        if (wakes.availablePermits() == 0) {
            wakes.release();
        }
    }

    /** Waits for the step under way. It is not interrupted, since that would close the files of some stores. */
    @Override
    public void close() {
        stopped = true;
        wakes.release();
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

    private void repeat(Supplier<Duration> step) {
        while (!stopped) {
            Duration rest = REST_AFTER_FAULT;
            try {
                rest = step.get();
            } catch (RuntimeException | Error e) {
                // Giving up would leave every channel unguarded.
                LOG.log(Level.ERROR, thread.getName() + " failed and will try again", e);
            }
            try {
                if (wakes.tryAcquire(rest.toNanos(), TimeUnit.NANOSECONDS)) {
                    wakes.drainPermits();
                }
            } catch (InterruptedException e) {
                LOG.log(Level.DEBUG, "{0} ends only when its backend is closed", thread.getName());
            }
        }
    }
}
