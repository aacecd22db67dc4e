package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * What every {@link Store} must do. Extend this class and implement {@link #open}. Surviving a crash cannot be checked
 * from inside the process, so test that yourself.
 */
@Timeout(120)
public abstract class StoreConformance {
    private final String name = "conformance-" + UUID.randomUUID();
    private final List<Store> opened = new ArrayList<>();

    /** For subclasses. */
    protected StoreConformance() {}

    /**
     * Opens a store, which is empty the first time and has its earlier contents after that.
     *
     * @param name letters, digits and hyphens; each test uses new names
     */
    protected abstract Store open(String name);

    /** Whether the store refuses a second owner. Only a store that no two clients could ever reach may say no. */
    protected boolean guardsOwnership() {
        return true;
    }

    @AfterEach
    final void closeStores() {
        opened.forEach(Store::close);
    }

    @Test
    final void aNewStoreIsEmpty() {
        Store store = openStore();
        assertThat(store.get("a")).isEmpty();
        assertThat(scan(store, "")).isEmpty();
    }

    @Test
    final void theChangesOfOneWriteApplyInOrder() {
        Store store = openStore();
        write(store, set("a", "1"), delete("a"), delete("b"), set("b", "2"), set("c", "3"), set("c", "4"), delete("d"));
        assertThat(scan(store, "")).containsExactly(text("b", "2"), text("c", "4"));
        assertThat(scan(reopen(store), "")).containsExactly(text("b", "2"), text("c", "4"));
    }

    @Test
    final void anEmptyValueIsNotADeletion() {
        Store store = openStore();
        write(store, new Change("a", Bytes.EMPTY));
        assertThat(store.get("a")).contains(Bytes.EMPTY);
        assertThat(reopen(store).get("a")).contains(Bytes.EMPTY);
    }

    @Test
    final void anEmptyWriteCompletesAndChangesNothing() {
        Store store = openStore();
        store.write(List.of(set("a", "1")));
        write(store);
        assertThat(scan(store, "")).containsExactly(text("a", "1"));
    }

    @Test
    final void keysAreExactAndAreScannedInAsciiOrder() {
        Store store = openStore();
        NavigableMap<String, Bytes> model = new TreeMap<>();
        for (char letter = '~'; letter >= ' '; letter--) {
            model.put("k" + letter, Bytes.of((byte) letter));
            model.put("k" + letter + "x", Bytes.of((byte) 0, (byte) letter));
        }
        Stream.of("j~", "k", "l", "NULL", "'); --", "{\"a\",b}").forEach(key -> model.put(key, Bytes.utf8(key)));
        model.forEach((key, value) -> store.write(List.of(new Change(key, value))));
        write(store);
        for (String prefix :
                List.of("", "k", "k%", "k_", "k\\", "k~", "k ", "kA", "kax", "kaxx", "'", "z", "k\u00e9")) {
            assertThat(scan(store, prefix)).as(prefix).isEqualTo(startingWith(model, prefix));
        }
        model.forEach((key, value) -> assertThat(store.get(key)).as(key).contains(value));
        assertThat(store.get("j")).isEmpty();
        assertThat(store.get("k\u00e9")).isEmpty();
    }

    @Test
    final void theLongestKeyAndTheLargestValueAreKept() {
        Store store = openStore();
        String key = "k".repeat(Store.MAX_KEY_LENGTH);
        Bytes value = randomBytes(new Random(1), Store.MAX_VALUE_BYTES);
        write(store, new Change(key, value));
        assertThat(store.get(key).equals(Optional.of(value))).isTrue();
        assertThat(scan(reopen(store), "").equals(List.of(Map.entry(key, value))))
                .isTrue();
    }

    @Test
    final void writesApplyInTheOrderOfTheCallsAndCloseFinishesThem() {
        Store store = openStore();
        List<CompletableFuture<Void>> writes = new ArrayList<>();
        for (int i = 1; i <= 2500; i++) {
            writes.add(store.write(List.of(set("last", "" + i), set("each/" + i, "x"))));
        }
        Store again = reopen(store);
        writes.forEach(write -> assertThat(write).isCompleted());
        assertThat(again.get("last")).contains(Bytes.utf8("2500"));
        assertThat(scan(again, "each/")).hasSize(2500);
    }

    @Test
    final void theCallerMayReuseItsList() {
        Store store = openStore();
        List<Change> changes = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            changes.add(set("k" + i, "x"));
            store.write(changes);
            changes.clear();
        }
        write(store);
        assertThat(scan(store, "")).hasSize(100);
    }

    @Test
    final void eachOfManyThreadsReadsWhatItWrote() throws InterruptedException, ExecutionException {
        Store store = openStore();
        List<Callable<Boolean>> writers = new ArrayList<>();
        for (String key : List.of("a", "b", "c", "d", "e", "f")) {
            writers.add(() -> IntStream.range(0, 30).allMatch(i -> {
                write(store, set(key, "" + i));
                return store.get(key).equals(Optional.of(Bytes.utf8("" + i)));
            }));
        }
        ExecutorService threads = Executors.newFixedThreadPool(writers.size());
        try {
            for (Future<Boolean> result : threads.invokeAll(writers)) {
                assertThat(result.get()).isTrue();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    final void aVisitorAndACallbackMayUseTheStore() {
        Store store = openStore();
        write(store, set("a/1", "x"), set("a/2", "y"));
        store.scan(
                "a/",
                (key, value) ->
                        write(store, new Change("b/" + key, store.get(key).orElseThrow())));
        store.write(List.of(set("c", "z")))
                .thenCompose(done ->
                        store.write(List.of(new Change("b/c", store.get("c").orElseThrow()))))
                .join();
        assertThat(scan(store, "b/")).containsExactly(text("b/a/1", "x"), text("b/a/2", "y"), text("b/c", "z"));
    }

    @Test
    final void aVisitorsExceptionReachesTheCallerAndHarmsNothing() {
        Store store = openStore();
        write(store, set("a", "1"));
        RuntimeException fault = new IllegalStateException();
        assertThatThrownBy(() -> store.scan("", (key, value) -> {
                    throw fault;
                }))
                .isSameAs(fault);
        write(store, set("a", "2"));
        assertThat(scan(store, "")).containsExactly(text("a", "2"));
    }

    @Test
    final void anInterruptedCallerBreaksNothingAndStaysInterrupted() {
        Store store = openStore();
        Thread.currentThread().interrupt();
        try {
            write(store, set("a", "1"));
            assertThat(store.get("a")).contains(Bytes.utf8("1"));
            assertThat(scan(store, "")).hasSize(1);
            store.write(List.of(set("b", "2")));
            store.close();
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            Thread.interrupted();
        }
        assertThat(scan(openStore(), "")).containsExactly(text("a", "1"), text("b", "2"));
    }

    @Test
    final void randomWritesAndRestartsAgreeWithAMap() {
        Random random = new Random(2);
        NavigableMap<String, Bytes> model = new TreeMap<>();
        Store store = openStore();
        for (int step = 1; step <= 300; step++) {
            List<Change> changes = new ArrayList<>();
            for (int left = random.nextInt(6); left > 0; left--) {
                String key = Integer.toString(random.nextInt(200), 4);
                Bytes value =
                        random.nextInt(4) == 0 ? null : randomBytes(random, random.nextInt(1 << random.nextInt(14)));
                changes.add(new Change(key, value));
                model.compute(key, (same, old) -> value);
            }
            store.write(changes).join();
            String probe = Integer.toString(random.nextInt(200), 4);
            assertThat(store.get(probe)).as("step %d", step).isEqualTo(Optional.ofNullable(model.get(probe)));
            assertThat(scan(store, probe)).as("step %d", step).isEqualTo(startingWith(model, probe));
            if (step % 75 == 0) {
                store = reopen(store);
                assertThat(scan(store, "")).as("step %d", step).isEqualTo(startingWith(model, ""));
            }
        }
    }

    @Test
    final void storesWithDifferentNamesShareNothing() {
        Store first = openStore();
        Store second = open(name + "-2");
        opened.add(second);
        write(first, set("a", "1"), set("b", "1"));
        write(second, set("a", "2"), delete("b"));
        assertThat(scan(first, "")).containsExactly(text("a", "1"), text("b", "1"));
        assertThat(scan(second, "")).containsExactly(text("a", "2"));
    }

    @Test
    final void aSecondOwnerIsRefusedUntilTheFirstHasClosed() {
        assumeTrue(guardsOwnership());
        Store store = openStore();
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(this::openStore)
                    .isInstanceOfSatisfying(
                            StoreException.class, e -> assertThat(e.reason()).isEqualTo(Reason.LOCKED));
        }
        write(store, set("a", "1"));
        assertThat(reopen(store).get("a")).contains(Bytes.utf8("1"));
    }

    @Test
    final void aClosedStoreNeitherWritesNorDisturbsTheNextOwner() {
        assumeTrue(guardsOwnership());
        Store old = openStore();
        Store next = reopen(old);
        assertThatThrownBy(old.write(List.of(set("a", "old")))::join).hasCauseInstanceOf(StoreException.class);
        old.close();
        assertThatThrownBy(this::openStore).isInstanceOf(StoreException.class);
        write(next, set("b", "next"));
        assertThat(scan(next, "")).containsExactly(text("b", "next"));
    }

    @Test
    final void closingEndsEveryThread() {
        // Lets libraries start the threads that they share across the JVM.
        openStore().close();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Store store = openStore();
        write(store, set("a", "1"));
        store.close();
        await().atMost(Duration.ofSeconds(30))
                .pollInSameThread()
                .untilAsserted(
                        () -> assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before));
    }

    private Store openStore() {
        Store store = open(name);
        opened.add(store);
        return store;
    }

    private Store reopen(Store store) {
        store.close();
        return openStore();
    }

    private static void write(Store store, Change... changes) {
        store.write(List.of(changes)).join();
    }

    private static Change set(String key, String value) {
        return new Change(key, Bytes.utf8(value));
    }

    private static Change delete(String key) {
        return new Change(key, null);
    }

    private static Map.Entry<String, Bytes> text(String key, String value) {
        return Map.entry(key, Bytes.utf8(value));
    }

    private static Bytes randomBytes(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    private static List<Map.Entry<String, Bytes>> scan(Store store, String prefix) {
        List<Map.Entry<String, Bytes>> found = new ArrayList<>();
        store.scan(prefix, (key, value) -> found.add(Map.entry(key, value)));
        return found;
    }

    private static List<Map.Entry<String, Bytes>> startingWith(NavigableMap<String, Bytes> model, String prefix) {
        return List.copyOf(model.subMap(prefix, prefix + Character.MAX_VALUE).entrySet());
    }
}
