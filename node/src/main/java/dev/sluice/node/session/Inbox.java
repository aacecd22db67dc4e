package dev.sluice.node.session;

import dev.sluice.node.config.Companions;
import dev.sluice.node.session.NodeException.Kind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What waits for a user's answer. Expired entries stay until their room is needed, so that a late answer is told so.
 *
 * @param <T> offers of channels, or payments
 */
public final class Inbox<T> {
    /**
     * One thing to answer.
     *
     * @param <T> its type
     * @param id random hexadecimal digits
     * @param item what to answer, once it is {@linkplain Inbox#take taken}
     * @param expiry when the SDK refuses it for want of an answer
     */
    public record Entry<T>(String id, T item, Instant expiry) {
        private boolean isExpired() {
            return Instant.now().isAfter(expiry);
        }
    }

    /** How many entries may wait. */
    public static final int CAPACITY = 1024;

    private static final int ID_BYTES = 6;

    private final String subject;
    private final Map<String, Entry<T>> entries = new LinkedHashMap<>();
    private final List<Consumer<Entry<T>>> subscribers = new ArrayList<>();

    Inbox(String subject) {
        this.subject = subject;
    }

    /** What can still be answered, oldest first. */
    public synchronized List<Entry<T>> list() {
        return entries.values().stream().filter(entry -> !entry.isExpired()).toList();
    }

    /** Whether an entry has this id, expired or not. */
    public synchronized boolean has(String id) {
        return entries.containsKey(id);
    }

    /** Removes an entry, which the caller must now accept or refuse. It fails if there is none, or it has expired. */
    public synchronized Entry<T> take(String id) {
        Entry<T> entry = entries.remove(id);
        if (entry == null) {
            throw new NodeException(
                    Kind.NOT_FOUND, subject, id, "nothing is waiting under the id " + NodeException.quote(id));
        }
        if (entry.isExpired()) {
            throw new NodeException(
                    Kind.EXPIRED,
                    subject,
                    Long.toString(entry.expiry().getEpochSecond()),
                    "the " + subject + " expired before it was answered");
        }
        return entry;
    }

    /** Tells the subscriber of each waiting entry and each later one, once, until the result is run. */
    public Runnable subscribe(Consumer<Entry<T>> subscriber) {
        List<Entry<T>> waiting;
        synchronized (this) {
            waiting = list();
            subscribers.add(subscriber);
        }
        waiting.forEach(subscriber);
        return () -> {
            synchronized (this) {
                subscribers.remove(subscriber);
            }
        };
    }

    /** Returns false if the inbox is full. */
    boolean add(T item, Instant expiry) {
        Entry<T> entry = new Entry<>(Companions.randomHex(ID_BYTES), item, expiry);
        List<Consumer<Entry<T>>> toTell;
        synchronized (this) {
            if (entries.size() >= CAPACITY && !entries.values().removeIf(Entry::isExpired)) {
                return false;
            }
            entries.put(entry.id(), entry);
            toTell = List.copyOf(subscribers);
        }
        toTell.forEach(subscriber -> subscriber.accept(entry));
        return true;
    }
}
