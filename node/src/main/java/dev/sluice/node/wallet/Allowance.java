package dev.sluice.node.wallet;

import dev.sluice.node.rpc.Failures;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** How much of something one caller may have under way, and start in a period. */
final class Allowance {
    private static final int CALLS_AT_ONCE = 64;
    private static final int CALLS_PER_SECOND = 500;

    private final String what;
    private final int atOnce;
    private final int perPeriod;
    private final Duration period;
    private long periodStart = System.nanoTime();
    private int started;
    private int running;

    Allowance(String what, int atOnce, int perPeriod, Duration period) {
        this.what = what;
        this.atOnce = atOnce;
        this.perPeriod = perPeriod;
        this.period = period;
    }

    static Allowance forCalls() {
        return new Allowance("calls", CALLS_AT_ONCE, CALLS_PER_SECOND, Duration.ofSeconds(1));
    }

    <T> CompletableFuture<T> run(Callable<CompletableFuture<T>> work) {
        enter();
        return Failures.attempt(work).whenComplete((result, failure) -> leave());
    }

    private synchronized void enter() {
        if (System.nanoTime() - periodStart >= period.toNanos()) {
            periodStart = System.nanoTime();
            started = 0;
        }
        if (running >= atOnce || started >= perPeriod) {
            throw new Refusal(
                    Reason.LIMIT,
                    "at most %d %s at once, and %d in %d s".formatted(atOnce, what, perPeriod, period.toSeconds()));
        }
        running++;
        started++;
    }

    private synchronized void leave() {
        running--;
    }
}
