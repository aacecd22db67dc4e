package dev.sluice.ethereum.internal.follow;

import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Store;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes settled records and the cursor without ever waiting for the store. The cursor goes only with the last of the
 * records that changed, so no stored record misses a log before the stored cursor.
 */
final class Saver {
    private static final System.Logger LOG = System.getLogger(Saver.class.getName());
    private static final int MAX_BATCH = 2000;
    private static final long CURSOR_INTERVAL_NANOS = Duration.ofMinutes(1).toNanos();
    private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

    private final Store store;
    private final Function<ChannelId, @Nullable Bytes> records;
    private Set<ChannelId> unsaved = new LinkedHashSet<>();
    private List<ChannelId> beingSaved = List.of();
    private CompletableFuture<Void> write = CompletableFuture.completedFuture(null);
    private long writtenAt;
    private @Nullable Cursor savedCursor;

    Saver(Store store, Function<ChannelId, @Nullable Bytes> records) {
        this.store = store;
        this.records = records;
    }

    void changed(ChannelId id) {
        unsaved.add(id);
    }

    /** Starts the writes that are due. A cursor that moved alone is due once a minute, or at the close. */
    void save(Cursor cursor, boolean closing) {
        long waited = System.nanoTime() - writtenAt;
        if (write.isCompletedExceptionally()) {
            if (waited < RETRY_NANOS && !closing) {
                return;
            }
            LOG.log(Level.DEBUG, "the view of the chain was not saved; trying again");
            unsaved.addAll(beingSaved);
            savedCursor = null;
        } else if (!write.isDone()) {
            return;
        }
        boolean cursorDue = savedCursor == null || closing || waited > CURSOR_INTERVAL_NANOS;
        if (!unsaved.isEmpty() || (cursorDue && !cursor.equals(savedCursor))) {
            do {
                writeBatch(cursor);
            } while (!unsaved.isEmpty() && write.isDone() && !write.isCompletedExceptionally());
        }
    }

    private void writeBatch(Cursor cursor) {
        beingSaved = unsaved.stream().limit(MAX_BATCH).toList();
        List<Store.Change> changes = new ArrayList<>();
        for (ChannelId id : beingSaved) {
            unsaved.remove(id);
            changes.add(new Store.Change(Watched.KEY_PREFIX + id, records.apply(id)));
        }
        if (unsaved.isEmpty()) {
            // A set never gives its table back.
            unsaved = new LinkedHashSet<>();
            changes.add(new Store.Change(Cursor.KEY, cursor.encode()));
            savedCursor = cursor;
        }
        writtenAt = System.nanoTime();
        try {
            write = store.write(changes);
        } catch (StoreException e) {
            write = CompletableFuture.failedFuture(e);
        }
    }
}
