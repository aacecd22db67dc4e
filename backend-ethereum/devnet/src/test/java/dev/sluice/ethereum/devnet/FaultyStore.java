package dev.sluice.ethereum.devnet;

import dev.sluice.core.MemoryStore;
import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** A store in memory whose disk can be full, and of which a backup can be taken. */
final class FaultyStore implements Store {
    volatile boolean full;

    private final MemoryStore values = new MemoryStore();

    FaultyStore backup() {
        FaultyStore copy = new FaultyStore();
        scan("", (key, value) -> copy.write(List.of(new Change(key, value))));
        return copy;
    }

    List<String> keys(String prefix) {
        List<String> keys = new ArrayList<>();
        scan(prefix, (key, value) -> keys.add(key));
        return keys;
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        return full
                ? CompletableFuture.failedFuture(
                        new StoreException(StoreException.Reason.UNAVAILABLE, "the disk is full"))
                : values.write(changes);
    }

    @Override
    public Optional<Bytes> get(String key) {
        return values.get(key);
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        values.scan(prefix, visitor);
    }

    @Override
    public void close() {}
}
