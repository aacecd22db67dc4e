package dev.sluice.tcp;

import io.netty.channel.EventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * An I/O thread. A bus does all its I/O on one, so its state needs no locks. The buses of a JVM share one for each
 * core, and each ends with its last bus.
 */
final class Loop implements Executor {
    private static final System.Logger LOG = System.getLogger(Loop.class.getPackageName());
    private static final List<Loop> RUNNING = new ArrayList<>();

    private final Threads threads = new Threads("sluice-tcp-io", FastThreadLocalThread::new);
    private final EventLoop events = new SingleThreadIoEventLoop(null, threads, NioIoHandler.newFactory());
    private int users;

    private Loop() {}

    static Loop acquire() {
        synchronized (RUNNING) {
            if (RUNNING.size() < Runtime.getRuntime().availableProcessors()) {
                RUNNING.add(new Loop());
            }
            Loop loop = Collections.min(RUNNING, Comparator.comparingInt(candidate -> candidate.users));
            loop.users++;
            return loop;
        }
    }

    void release() {
        synchronized (RUNNING) {
            if (--users > 0) {
                return;
            }
            RUNNING.remove(this);
        }
        events.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        threads.join();
    }

    EventLoop events() {
        return events;
    }

    /** Runs the task later, or never if the loop has ended. */
    @Override
    public void execute(Runnable task) {
        try {
            events.execute(task);
        } catch (RejectedExecutionException e) {
            LOG.log(Level.TRACE, "a task came after the bus had closed", e);
        }
    }

    Future<?> after(long millis, Runnable task) {
        return events.schedule(task, millis, TimeUnit.MILLISECONDS);
    }

    /** Runs a task that closes sockets, and waits until their ports are free unless the loop itself is calling. */
    void closeSockets(Runnable task) {
        if (events.inEventLoop()) {
            execute(task);
            return;
        }
        events.submit(task).syncUninterruptibly();
        // The JDK lets go of a closed socket at its selector's next turn, and one whole turn lies between two timers.
        for (int timer = 0; timer < 2; timer++) {
            events.schedule(() -> {}, 1, TimeUnit.MILLISECONDS).awaitUninterruptibly();
        }
    }
}
