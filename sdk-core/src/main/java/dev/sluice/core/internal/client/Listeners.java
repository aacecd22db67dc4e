package dev.sluice.core.internal.client;

import dev.sluice.api.ClientListener;
import dev.sluice.core.internal.shell.Scheduler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Hands events to each listener in order. */
final class Listeners {
    private static final System.Logger LOG = System.getLogger(Listeners.class.getName());
    private static final int MAX_BACKLOG = 65_536;
    private static final int REMEMBERED_WARNINGS = 256;
    private static final long REPEAT_WARNING_MILLIS = 60_000;

    private record Subscription(ClientListener listener, Lane lane, AtomicLong missed) {}

    private final Scheduler scheduler;
    private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
    private final Map<String, Long> warnedAt = new HashMap<>();

    Listeners(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    Runnable add(ClientListener listener) {
        Subscription subscription = new Subscription(listener, new Lane(scheduler, 1, MAX_BACKLOG), new AtomicLong());
        subscriptions.add(subscription);
        return () -> subscriptions.remove(subscription);
    }

    boolean isEmpty() {
        return subscriptions.isEmpty();
    }

    void tell(Consumer<ClientListener> event) {
        for (Subscription subscription : subscriptions) {
            if (!subscription.lane().offer(() -> deliver(subscription, event))) {
                subscription.missed().incrementAndGet();
            }
        }
    }

    /** What is retried every second would otherwise warn every second. */
    void warn(String message) {
        if (warnedAt.size() > REMEMBERED_WARNINGS) {
            warnedAt.clear();
        }
        Long last = warnedAt.get(message);
        if (last == null || scheduler.now() - last >= REPEAT_WARNING_MILLIS) {
            warnedAt.put(message, scheduler.now());
            LOG.log(System.Logger.Level.WARNING, message);
            tell(listener -> listener.onWarning(message));
        }
    }

    private static void deliver(Subscription subscription, Consumer<ClientListener> event) {
        event.accept(subscription.listener());
        long missed = subscription.missed().getAndSet(0);
        if (missed > 0) {
            subscription.listener().onWarning("this listener has fallen behind and missed " + missed + " events");
        }
    }
}
