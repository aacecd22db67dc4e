package dev.sluice.tcp;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.function.BiFunction;

/** Makes daemon threads and remembers them, because an executor counts as ended shortly before its threads do. */
final class Threads implements ThreadFactory {
    private static final long JOIN_MILLIS = 5000;

    private final Set<Thread> made = ConcurrentHashMap.newKeySet();
    private final String name;
    private final BiFunction<Runnable, String, Thread> constructor;

    Threads(String name, BiFunction<Runnable, String, Thread> constructor) {
        this.name = name;
        this.constructor = constructor;
    }

    @Override
    public Thread newThread(Runnable task) {
        made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        Thread thread = constructor.apply(task, name);
        thread.setDaemon(true);
        made.add(thread);
        return thread;
    }

    /** Waits for the threads to end, but not for ever: a name look-up cannot be interrupted. */
    void join() {
        try {
            for (Thread thread : made) {
                if (!thread.equals(Thread.currentThread())) {
                    thread.join(JOIN_MILLIS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
