package dev.sluice.tcp;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads for work that would hold up an event loop. They exist only while there is such work. */
final class Workers implements Executor, AutoCloseable {
    private static final int MAX_WAITING = 8192;

    private final Threads threads;
    private final ThreadPoolExecutor pool;

    Workers(String name, int count) {
        threads = new Threads(name, Thread::new);
        pool = new ThreadPoolExecutor(
                count, count, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_WAITING), threads);
        pool.allowCoreThreadTimeOut(true);
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    @Override
    public void close() {
        pool.shutdownNow();
        threads.join();
    }
}
