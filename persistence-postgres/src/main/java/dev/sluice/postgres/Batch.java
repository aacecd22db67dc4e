package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store.Change;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Writes that share a transaction. Only the last change to each key is kept. */
final class Batch {
    private static final int ENTRY_OVERHEAD_BYTES = 64;

    private final Map<String, Bytes> set = new LinkedHashMap<>();
    private final Set<String> deleted = new HashSet<>();
    private final List<CompletableFuture<Void>> waiting = new ArrayList<>();
    private long bytes;

    static long weigh(List<Change> changes) {
        return ENTRY_OVERHEAD_BYTES
                + changes.stream()
                        .mapToLong(change -> change.key().length()
                                + Objects.requireNonNullElse(change.value(), Bytes.EMPTY)
                                        .size())
                        .sum();
    }

    CompletableFuture<Void> add(List<Change> changes, long weight) {
        for (Change change : changes) {
            Bytes value = change.value();
            if (value == null) {
                set.remove(change.key());
                deleted.add(change.key());
            } else {
                deleted.remove(change.key());
                set.put(change.key(), value);
            }
        }
        bytes += weight;
        CompletableFuture<Void> done = new CompletableFuture<>();
        waiting.add(done);
        return done;
    }

    long bytes() {
        return bytes;
    }

    String[] setKeys() {
        return set.keySet().toArray(String[]::new);
    }

    byte[][] setValues() {
        return set.values().stream().map(Bytes::toArray).toArray(byte[][]::new);
    }

    String[] deletedKeys() {
        return deleted.toArray(String[]::new);
    }

    void succeed() {
        waiting.forEach(done -> done.complete(null));
    }

    void fail(StoreException cause) {
        waiting.forEach(done -> done.completeExceptionally(cause));
    }
}
