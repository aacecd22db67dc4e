package dev.sluice.simulator;

import dev.sluice.model.Bytes;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Simulated time and chance. Everything that happens in a run is an event here, so a seed fixes the whole run. */
final class World {
    private static final long START_MILLIS = 1_800_000_000_000L;
    private static final int MAX_EVENTS = 200_000;

    private record Event(long time, long order, Runnable action) {}

    private final SplittableRandom random;
    private final @Nullable Consumer<String> trace;
    private final PriorityQueue<Event> events = new PriorityQueue<>((one, other) -> one.time() != other.time()
            ? Long.compare(one.time(), other.time())
            : Long.compare(one.order(), other.order()));
    private long now = START_MILLIS;
    private long scheduled;
    private @Nullable String violation;

    World(long seed, @Nullable Consumer<String> trace) {
        this.random = new SplittableRandom(seed);
        this.trace = trace;
    }

    long now() {
        return now;
    }

    long eventCount() {
        return scheduled;
    }

    void after(long millis, Runnable action) {
        events.add(new Event(now + millis, scheduled++, action));
    }

    /** Runs {@code action} at random intervals for as long as {@code goOn} holds. */
    void repeat(int meanMillis, BooleanSupplier goOn, Runnable action) {
        after(1 + below(2 * meanMillis), () -> {
            if (goOn.getAsBoolean()) {
                action.run();
                repeat(meanMillis, goOn, action);
            }
        });
    }

    /** Runs until the condition holds, the time is up or a guarantee is broken. Returns whether the condition holds. */
    boolean runUntil(long millis, BooleanSupplier condition) {
        long end = now + millis;
        long checkAt = now;
        while (violation == null && !events.isEmpty() && events.element().time() <= end) {
            if (now >= checkAt) {
                if (condition.getAsBoolean()) {
                    return true;
                }
                checkAt = now + 200;
            }
            Event event = events.remove();
            now = event.time();
            event.action().run();
            require(scheduled < MAX_EVENTS, () -> "the run never comes to rest");
        }
        return condition.getAsBoolean();
    }

    int below(int limit) {
        return random.nextInt(limit);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    Bytes randomBytes() {
        byte[] bytes = new byte[32];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    void log(Supplier<String> line) {
        if (trace != null) {
            trace.accept(String.format(Locale.ROOT, "%8.3f %s", (now - START_MILLIS) / 1000.0, line.get()));
        }
    }

    /** Notes the first broken guarantee. It does not throw, since a future would swallow that. */
    void require(boolean holds, Supplier<String> otherwise) {
        if (!holds && violation == null) {
            violation = otherwise.get();
            log(() -> "VIOLATION " + violation);
        }
    }

    @Nullable
    String violation() {
        return violation;
    }
}
