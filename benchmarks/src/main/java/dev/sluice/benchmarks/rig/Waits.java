package dev.sluice.benchmarks.rig;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Waiting that ends in an error instead of hanging. */
public final class Waits {
    static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final long POLL_NANOS = 200_000;

    private Waits() {}

    public static <T> T result(String what, CompletableFuture<T> future) {
        try {
            return future.copy()
                    .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException e) {
            throw new BenchmarkException(what + " failed: " + e.getCause(), e);
        }
    }

    /** Makes {@code count} calls, at most {@code width} at a time, and returns their results in order. */
    public static <T> List<T> results(String what, int count, int width, IntFunction<CompletableFuture<T>> call) {
        List<CompletableFuture<T>> calls = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (i >= width) {
                result(what, calls.get(i - width));
            }
            calls.add(call.apply(i));
        }
        return calls.stream().map(future -> result(what, future)).toList();
    }

    public static void until(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new BenchmarkException("gave up waiting until " + what);
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    /** A condition that holds from now until the period is over. */
    public static BooleanSupplier during(Duration period) {
        long end = System.nanoTime() + period.toNanos();
        return () -> System.nanoTime() - end < 0;
    }

    /** The seconds since a reading of {@link System#nanoTime}. */
    public static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
