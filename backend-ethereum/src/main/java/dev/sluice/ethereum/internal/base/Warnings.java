package dev.sluice.ethereum.internal.base;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;

/** Collects warnings from any thread for the one that reports, and keeps a lasting fault from repeating itself. */
public final class Warnings {
    private static final long REPEAT_NANOS = Duration.ofMinutes(10).toNanos();
    private static final int MAX_TOPICS = 256;

    private final Map<String, Long> raisedAt = new LinkedHashMap<>();
    private final Queue<String> waiting = new ArrayBlockingQueue<>(MAX_TOPICS);

    /** Raises a warning, unless one on this topic was raised in the last ten minutes. */
    public synchronized void raise(String topic, String message) {
        long now = System.nanoTime();
        raisedAt.values().removeIf(time -> now - time > REPEAT_NANOS);
        if (raisedAt.putIfAbsent(topic, now) == null) {
            waiting.offer(message);
        }
        if (raisedAt.size() > MAX_TOPICS) {
            raisedAt.remove(raisedAt.keySet().iterator().next());
        }
    }

    public void drainTo(Consumer<String> listener) {
        for (String message = waiting.poll(); message != null; message = waiting.poll()) {
            listener.accept(message);
        }
    }
}
