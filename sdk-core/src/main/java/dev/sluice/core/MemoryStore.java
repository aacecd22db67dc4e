package dev.sluice.core;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/**
 * A store that lives in memory, for tests: real money in it is lost when the process ends. It keeps its contents when
 * it is closed, so a test can restart a client on it.
 */
public final class MemoryStore implements Store {
    private final NavigableMap<String, Bytes> values = new TreeMap<>();

    /** An empty store. */
    public MemoryStore() {}

    @Override
    public synchronized CompletableFuture<Void> write(List<Change> changes) {
        for (Change change : changes) {
            Bytes value = change.value();
            if (value == null) {
                values.remove(change.key());
            } else {
                values.put(change.key(), value);
            }
        }
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public synchronized Optional<Bytes> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        Map<String, Bytes> found;
        synchronized (this) {
            found = new TreeMap<>(values.subMap(prefix, prefix + Character.MAX_VALUE));
        }
        found.forEach(visitor);
    }

    @Override
    public void close() {}
}
