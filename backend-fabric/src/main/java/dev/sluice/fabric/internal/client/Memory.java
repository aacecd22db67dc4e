package dev.sluice.fabric.internal.client;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.spi.Store;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The backend's part of the store, with types. */
final class Memory {
    private static final System.Logger LOG = System.getLogger(Memory.class.getName());

    private final Store store;

    Memory(Store store) {
        this.store = store;
    }

    <T> Optional<T> recall(String key, Function<Decoder, T> read) {
        return store.get(key).map(bytes -> Formats.decode(bytes, read));
    }

    /** Returns once the value is durable. */
    <T> void keep(String key, T value, BiConsumer<Encoder, T> write) {
        try {
            put(key, value, write).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Writes without waiting. A store that fails must not keep a dispute from being reported. */
    <T> void note(String key, T value, BiConsumer<Encoder, T> write) {
        CompletableFuture.completedFuture(value)
                .thenCompose(same -> put(key, value, write))
                .exceptionally(failure -> {
                    LOG.log(Level.DEBUG, "cannot store the " + key, failure);
                    return null;
                });
    }

    private <T> CompletableFuture<Void> put(String key, T value, BiConsumer<Encoder, T> write) {
        return store.write(List.of(new Store.Change(key, Formats.encode(value, write))));
    }
}
