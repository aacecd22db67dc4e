package dev.sluice.spi;

import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Durable bytes under ASCII keys, with one owner at a time. The client sends a signature only after its write has
 * completed, so a store that loses a completed write, or lets two clients write, loses money. Methods are safe to
 * call from any thread, and fail with {@link StoreException}.
 */
public interface Store extends AutoCloseable {
    /** The longest key, in characters. */
    int MAX_KEY_LENGTH = 512;
    /** The largest value, in bytes. */
    int MAX_VALUE_BYTES = 4 << 20;

    /**
     * Sets a key, or deletes it.
     *
     * @param key 1 to {@link #MAX_KEY_LENGTH} printable ASCII characters
     * @param value at most {@link #MAX_VALUE_BYTES} bytes, or null to delete
     */
    record Change(String key, @Nullable Bytes value) {
        /** Checks the sizes. */
        public Change {
            boolean valid = !key.isEmpty() && key.length() <= MAX_KEY_LENGTH;
            for (int i = 0; valid && i < key.length(); i++) {
                valid = key.charAt(i) >= ' ' && key.charAt(i) <= '~';
            }
            if (!valid) {
                throw new IllegalArgumentException("a key is 1 to 512 printable ASCII characters");
            }
            if (value != null && value.size() > MAX_VALUE_BYTES) {
                throw new IllegalArgumentException("a value has at most 4 MiB");
            }
        }
    }

    /**
     * Applies all of the changes or none, in order, and after those of earlier calls. The future completes, on any
     * thread, once they are durable. If it fails, they may or may not have been applied; after {@code UNAVAILABLE},
     * writes work again when the fault has passed. It must not wait for a flush or for the network.
     */
    CompletableFuture<Void> write(List<Change> changes);

    /** The value as of every completed write. */
    Optional<Bytes> get(String key);

    /** Visits the keys that start with {@code prefix}, in ascending order, as of every completed write. */
    void scan(String prefix, BiConsumer<String, Bytes> visitor);

    /** Finishes the writes under way, ends every thread and gives up ownership. */
    @Override
    void close();
}
