package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Slows and fails the flushes of the thread that commits, which no real disk does on demand. */
@Timeout(120)
class FlushTest {
    @TempDir
    Path folder;

    private final AtomicInteger flushes = new AtomicInteger();
    private final AtomicInteger failuresLeft = new AtomicInteger();
    private final Semaphore allowed = new Semaphore(0);

    @Test
    void aWriteCompletesOnlyAfterItsFlushAndThoseThatWaitShareTheNext() {
        try (Store store = open()) {
            CompletableFuture<Void> first = Stores.set(store, "first", "1");
            await().atMost(Stores.PATIENCE).until(allowed::hasQueuedThreads);
            IntStream.range(0, 100).forEach(i -> Stores.set(store, "k" + i, "x"));
            try {
                assertThat(first).isNotDone();
                assertThat(store.get("first")).isEmpty();
            } finally {
                allowed.release(1000);
            }
            store.write(List.of()).join();
            store.write(List.of()).join();
            assertThat(flushes).hasValue(2);
            assertThat(Stores.contents(store)).hasSize(101);
        }
    }

    @Test
    void afterAFailedFlushNothingIsAppendedUntilTheDoubtfulWriteIsCutOff() throws IOException {
        allowed.release(1000);
        try (Store store = open()) {
            Stores.set(store, "a", "1").join();
            failuresLeft.set(3);
            Stores.assertFails(
                    Reason.UNAVAILABLE, "Input/output error", Stores.set(store, "b", "doubtful".repeat(50))::join);
            Stores.assertFails(Reason.UNAVAILABLE, folder, Stores.set(store, "c", "refused")::join);
            Stores.set(store, "d", "4").join();
        }
        assertThat(Stores.find(Stores.files(folder, "journal").get(0), "doubtful"))
                .isNegative();
        assertThat(Stores.contentsOf(folder)).containsOnlyKeys("a", "d");
    }

    @Test
    void writesBeyondTheLimitAreRefusedAtOnce() {
        allowed.release(1000);
        try (Store store = open()) {
            Change largest = new Change("a", Bytes.of(new byte[Store.MAX_VALUE_BYTES]));
            Stores.assertFails(Reason.UNAVAILABLE, "256 MiB", store.write(Collections.nCopies(64, largest))::join);
            assertThat(flushes).hasValue(0);
        }
    }

    @Test
    void aCallbackMayInterruptItsThreadOrCloseTheStore() {
        Store store = open();
        Stores.set(store, "a", "1").thenRun(() -> Thread.currentThread().interrupt());
        CompletableFuture<Void> closed = Stores.set(store, "b", "2").thenRun(() -> {
            Stores.set(store, "c", "3");
            store.close();
        });
        allowed.release(1000);
        closed.join();
        assertThat(Stores.contentsOf(folder)).containsOnlyKeys("a", "b", "c");
    }

    @Test
    void aStalledCheckpointStallsNoWrite() {
        Folder.Flusher stalling = channel -> {
            if (Thread.currentThread().getName().endsWith("checkpoint")) {
                allowed.acquireUninterruptibly();
            }
        };
        try (Store store = MapDbStore.open(Options.parse(folder + "?checkpoint-bytes=1024"), stalling)) {
            try {
                await().atMost(Stores.PATIENCE).until(() -> {
                    Stores.set(store, "a", "x".repeat(2000)).join();
                    return allowed.hasQueuedThreads();
                });
                IntStream.range(0, 200)
                        .forEach(
                                i -> Stores.set(store, "k" + i, "x".repeat(500)).join());
            } finally {
                allowed.release(100_000);
            }
        }
        assertThat(Stores.contentsOf(folder)).hasSize(201);
    }

    private Store open() {
        return MapDbStore.open(Options.parse(folder.toString()), channel -> {
            if (Thread.currentThread().getName().endsWith("writer")) {
                flushes.incrementAndGet();
                allowed.acquireUninterruptibly();
                if (failuresLeft.getAndDecrement() > 0) {
                    throw new IOException("Input/output error");
                }
            }
            channel.force(false);
        });
    }
}
