package dev.sluice.sim;

import java.util.concurrent.TimeUnit;

/** Starts and ends this module's threads. None of them keeps the JVM alive. */
final class Threads {
    private static final long END_SECONDS = 10;

    private Threads() {}

    static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, "sluice-sim-" + name);
        thread.setDaemon(true);
        return thread;
    }

    /** Waits for a thread that has been told to end, unless it is the caller. */
    static void join(Thread thread) {
        if (!thread.equals(Thread.currentThread())) {
            try {
                thread.join(TimeUnit.SECONDS.toMillis(END_SECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
