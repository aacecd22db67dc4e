package dev.sluice.mapdb;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the store holds: the checkpoint, overlaid with an index of the keys that the journal has changed since. */
final class Contents implements Closeable {
    private final ConcurrentNavigableMap<String, Location> index = new ConcurrentSkipListMap<>();
    private final List<Closeable> retired = new ArrayList<>();
    private @Nullable Checkpoint checkpoint;
    private int readers;

    Contents(@Nullable Checkpoint checkpoint) {
        this.checkpoint = checkpoint;
    }

    void replayed(String key, Location location) {
        index.put(key, location);
    }

    /** Readers see all of a write or none of it. */
    synchronized void apply(Map<String, Location> written) {
        index.putAll(written);
    }

    byte @Nullable [] get(String key) throws IOException {
        Location location;
        Checkpoint base;
        synchronized (this) {
            location = index.get(key);
            base = checkpoint;
            readers++;
        }
        try {
            if (location != null) {
                return location.read();
            }
            Map.Entry<String, byte[]> found =
                    base == null ? null : base.cursor(key).next();
            return found != null && found.getKey().equals(key) ? found.getValue() : null;
        } finally {
            leave();
        }
    }

    /** Visits a snapshot, holding no lock, so the visitor may use the store. */
    void scan(String prefix, BiConsumer<String, byte[]> visitor) throws IOException {
        List<Map.Entry<String, Location>> changed = new ArrayList<>();
        Checkpoint base;
        synchronized (this) {
            index.subMap(prefix, prefix + Character.MAX_VALUE).entrySet().forEach(changed::add);
            base = checkpoint;
            readers++;
        }
        try {
            merge(base == null ? null : base.cursor(prefix), changed, visitor);
        } finally {
            leave();
        }
    }

    /**
     * Visits everything while writes go on. Each value is at least as new as it was at the start, which is all that a
     * checkpoint needs: replaying the journal from there brings it up to date. Not to be called during {@link #replace}.
     */
    void copy(BiConsumer<String, byte[]> visitor) throws IOException {
        Checkpoint base;
        synchronized (this) {
            base = checkpoint;
        }
        merge(base == null ? null : base.cursor(""), index.entrySet(), visitor);
        if (base != null) {
            // Damage must not be carried into a file with a fresh checksum.
            base.verify();
        }
    }

    /** Switches to a checkpoint that covers these segments, and deletes the old files once nobody reads them. */
    void replace(Checkpoint next, List<Segment> covered) {
        Checkpoint old;
        synchronized (this) {
            old = checkpoint;
            checkpoint = next;
            readers++;
        }
        Set<Segment> gone = new HashSet<>(covered);
        index.forEach((key, location) -> {
            if (gone.contains(location.segment())) {
                index.remove(key, location);
            }
        });
        for (Segment segment : covered) {
            retire(segment, segment.path());
        }
        if (old != null) {
            retire(old, old.file());
        }
        leave();
    }

    @Override
    public synchronized void close() {
        retired.forEach(Faults::tidy);
        retired.clear();
        if (checkpoint != null) {
            checkpoint.close();
        }
    }

    private synchronized void retire(Closeable open, Path file) {
        retired.add(open);
        retired.add(() -> Files.deleteIfExists(file));
    }

    private void leave() {
        List<Closeable> unread;
        synchronized (this) {
            if (--readers > 0 || retired.isEmpty()) {
                return;
            }
            unread = List.copyOf(retired);
            retired.clear();
        }
        unread.forEach(Faults::tidy);
    }

    private static void merge(
            Checkpoint.@Nullable Cursor base,
            Iterable<Map.Entry<String, Location>> changed,
            BiConsumer<String, byte[]> visitor)
            throws IOException {
        Map.Entry<String, byte[]> old = base == null ? null : base.next();
        for (Map.Entry<String, Location> change : changed) {
            for (; base != null && old != null && old.getKey().compareTo(change.getKey()) <= 0; old = base.next()) {
                if (!old.getKey().equals(change.getKey())) {
                    visitor.accept(old.getKey(), old.getValue());
                }
            }
            byte[] value = change.getValue().read();
            if (value != null) {
                visitor.accept(change.getKey(), value);
            }
        }
        for (; base != null && old != null; old = base.next()) {
            visitor.accept(old.getKey(), old.getValue());
        }
    }
}
