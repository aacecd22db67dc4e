package dev.sluice.core.internal.storage;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** The part of a client's store that its backend may use. */
public final class BackendStore implements Store {
    private static final String PREFIX = "backend/";

    private final Store store;

    public BackendStore(Store store) {
        this.store = store;
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        return store.write(changes.stream()
                .map(change -> new Change(PREFIX + change.key(), change.value()))
                .toList());
    }

    @Override
    public Optional<Bytes> get(String key) {
        return store.get(PREFIX + key);
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        store.scan(PREFIX + prefix, (key, value) -> visitor.accept(key.substring(PREFIX.length()), value));
    }

    /** The client closes the whole store. */
    @Override
    public void close() {}
}
