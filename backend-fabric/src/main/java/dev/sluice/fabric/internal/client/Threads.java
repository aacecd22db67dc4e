package dev.sluice.fabric.internal.client;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;

/** Makes named daemon threads, and can wait until all of them have ended. */
public final class Threads implements ThreadFactory {
    private static final long PATIENCE_MILLIS = 10_000;

    private final String name;
    private final Set<Thread> made = ConcurrentHashMap.newKeySet();

    /** A factory of threads named {@code sluice-fabric-<job>}. */
    public Threads(String job) {
        this.name = "sluice-fabric-" + job;
    }

    @Override
    public Thread newThread(Runnable task) {
        made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        made.add(thread);
        return thread;
    }

    /** Waits for threads that have been told to stop. A callback on one of them may call this too. */
    public void join() {
        try {
            for (Thread thread : List.copyOf(made)) {
                if (!thread.equals(Thread.currentThread())) {
                    thread.join(PATIENCE_MILLIS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
