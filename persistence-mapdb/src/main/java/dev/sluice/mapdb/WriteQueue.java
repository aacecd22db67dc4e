package dev.sluice.mapdb;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.spi.Store.Change;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Writes that wait for the disk. All that arrive during one flush share the next. */
final class WriteQueue {
    static final long MAX_WAITING_BYTES = 256 << 20;
    private static final long GROUP_BYTES = 4 << 20;
    private static final int OVERHEAD_BYTES = 128;

    private record Write(List<Change> changes, long bytes, CompletableFuture<Void> done) {}

    private final Deque<Write> waiting = new ArrayDeque<>();
    private final Consumer<List<Change>> commit;
    private long waitingBytes;

    WriteQueue(Consumer<List<Change>> commit) {
        this.commit = commit;
    }

    synchronized CompletableFuture<Void> add(List<Change> changes) {
        Write write =
                new Write(List.copyOf(changes), OVERHEAD_BYTES + Frame.sizeOf(changes), new CompletableFuture<>());
        if (waitingBytes + write.bytes() > MAX_WAITING_BYTES) {
            throw new StoreException(Reason.UNAVAILABLE, "at most 256 MiB may wait to be written to a store");
        }
        waiting.add(write);
        waitingBytes += write.bytes();
        return write.done();
    }

    void drain() {
        for (List<Write> group = nextGroup(); !group.isEmpty(); group = nextGroup()) {
            List<Change> changes = new ArrayList<>();
            group.forEach(write -> changes.addAll(write.changes()));
            try {
                commit.accept(changes);
                group.forEach(write -> write.done().complete(null));
            } catch (StoreException e) {
                group.forEach(write -> write.done().completeExceptionally(e));
            }
        }
    }

    private synchronized List<Write> nextGroup() {
        List<Write> group = new ArrayList<>();
        long bytes = 0;
        while (bytes < GROUP_BYTES && !waiting.isEmpty()) {
            Write write = waiting.remove();
            group.add(write);
            bytes += write.bytes();
        }
        waitingBytes -= bytes;
        return group;
    }
}
