package dev.sluice.core.internal.shell;

import dev.sluice.model.Bytes;
import java.security.SecureRandom;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The real scheduler: one protocol thread, the system's clock and randomness, and a pool for callbacks. */
public final class EventLoop implements Scheduler {
    private static final int MAX_TASKS_PER_TURN = 4096;
    private static final long MAX_SLEEP_MILLIS = 1000;
    /** Waking a thread on an idle core costs more than a signature, so while inputs come this quickly it stays awake. */
    private static final long LINGER_NANOS = 300_000;

    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final CallbackPool callbacks = new CallbackPool();
    private final SecureRandom random = new SecureRandom();
    private final AtomicLong clockOffset = new AtomicLong(Long.MIN_VALUE);
    private volatile @Nullable Thread thread;
    private volatile @Nullable Runnable last;
    private volatile boolean sleeping;
    private boolean answersComeQuickly;

    /** Follows the wall clock forwards, so that time spent suspended counts, but never back. */
    @Override
    public long now() {
        long steady = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
        return steady + clockOffset.accumulateAndGet(System.currentTimeMillis() - steady - 1, Math::max);
    }

    @Override
    public Bytes randomSeed() {
        byte[] seed = new byte[32];
        random.nextBytes(seed);
        return Bytes.of(seed);
    }

    @Override
    public boolean execute(Runnable task) {
        tasks.add(task);
        if (last != null && tasks.remove(task)) {
            return false;
        }
        if (sleeping) {
            LockSupport.unpark(thread);
        }
        return true;
    }

    @Override
    public void callback(Runnable task) {
        callbacks.execute(task);
    }

    @Override
    public void start(LongSupplier turn, Consumer<Throwable> onCrash) {
        Thread started = new Thread(() -> run(turn, onCrash), "sluice-client");
        started.setDaemon(false);
        thread = started;
        started.start();
    }

    @Override
    public void stop(Runnable finalTask) {
        last = finalTask;
        Thread running = thread;
        LockSupport.unpark(running);
        boolean interrupted = false;
        while (running != null && running.isAlive() && !running.equals(Thread.currentThread())) {
            try {
                running.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(LongSupplier turn, Consumer<Throwable> onCrash) {
        while (last == null) {
            try {
                boolean busy = runTasks(MAX_TASKS_PER_TURN);
                sleepUntil(turn.getAsLong(), busy);
            } catch (RuntimeException | Error e) {
                onCrash.accept(e);
            }
        }
        try {
            runTasks(Integer.MAX_VALUE);
            last.run();
        } finally {
            callbacks.shutdown(this::now);
        }
    }

    /** Returns whether there were any. */
    private boolean runTasks(int most) {
        for (int i = 0; i < most; i++) {
            Runnable task = tasks.poll();
            if (task == null) {
                return i > 0;
            }
            task.run();
        }
        return true;
    }

    private void sleepUntil(long time, boolean busy) {
        long now = now();
        long millis = Math.min(time - now, callbacks.supervise(now) ? CallbackPool.STALL_MILLIS : MAX_SLEEP_MILLIS);
        long idleSince = System.nanoTime();
        if (millis > 0 && busy && answersComeQuickly) {
            while (tasks.isEmpty() && System.nanoTime() - idleSince < LINGER_NANOS) {
                Thread.yield();
            }
        }
        sleeping = true;
        if (millis > 0 && tasks.isEmpty() && last == null) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
        }
        sleeping = false;
        if (millis > 0) {
            answersComeQuickly = System.nanoTime() - idleSince < 2 * LINGER_NANOS;
        }
    }
}
