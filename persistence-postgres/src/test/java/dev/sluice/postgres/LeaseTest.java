package dev.sluice.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class LeaseTest {
    private final String location = Database.newLocation();

    @Test
    void anIdleOwnerKeepsItsLeaseEvenWhileACallbackBlocks() throws Exception {
        try (Store store = Database.open(location + "&lease=2s")) {
            Semaphore blocked = new Semaphore(0);
            Database.set(store, "a", "1").thenRun(() -> {
                if (Thread.currentThread().getName().startsWith("sluice")) {
                    blocked.acquireUninterruptibly();
                }
            });
            try {
                String first = row("lease_until::text");
                await().atMost(Duration.ofSeconds(60))
                        .until(() -> row("clock_timestamp() > '" + first + "' AND lease_until > clock_timestamp()")
                                .equals("t"));
            } finally {
                blocked.release();
            }
        }
    }

    @Test
    void afterATakeoverEveryWriteOfTheOldOwnerIsFenced() throws Exception {
        try (Store old = Database.open(location + "&lease=1h")) {
            Database.set(old, "a", "old").join();
            expireLease();
            try (Store next = Database.open(location + "&lease=1h")) {
                // Brings the write numbers level, so that only the epoch tells the owners apart.
                Database.set(next, "b", "next").join();
                Database.assertFails(Reason.FENCED, old.write(List.of())::join);
                Database.assertFails(Reason.FENCED, Database.set(old, "a", "late")::join);
                Database.assertFails(Reason.FENCED, () -> old.get("a"));
                old.close();
                Database.assertFails(Reason.LOCKED, () -> Database.open(location));
                Database.set(next, "b", "still").join();
                assertThat(next.get("a")).contains(Bytes.utf8("old"));
            }
        }
    }

    @Test
    void anOwnerWhoseLeaseRanOutUnclaimedGoesOn() throws Exception {
        try (Store store = Database.open(location + "&lease=1h")) {
            expireLease();
            store.write(List.of()).join();
            Database.assertFails(Reason.LOCKED, () -> Database.open(location));
        }
    }

    @Test
    void anOwnerStoppedInTheMiddleOfATransactionDoesNotBlockTheNext() throws Exception {
        try (Relay relay = new Relay(Relay.ONLY_THE_COMMIT);
                Store old = Database.open(relay.route(location) + "&lease=1s&timeout=100s")) {
            CompletableFuture<Void> write = Database.set(old, "a", Relay.TRIGGER);
            relay.awaitHeld();
            awaitRowLock();
            try (Store next = Database.takeOver(location)) {
                Database.set(next, "a", "next").join();
                relay.deliver();
                Database.assertFails(Reason.UNAVAILABLE, write::join);
                Database.assertFails(Reason.FENCED, old.write(List.of())::join);
                assertThat(next.get("a")).contains(Bytes.utf8("next"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {Relay.EVERYTHING, Relay.ONLY_THE_COMMIT})
    void aWriteInDoubtNeverLandsAfterALaterOne(int heldBytes) throws Exception {
        try (Relay relay = new Relay(heldBytes);
                Store store = Database.open(relay.route(location) + "&lease=1h")) {
            CompletableFuture<Void> doubtful = Database.set(store, "a", Relay.TRIGGER);
            relay.cutClientOff();
            Database.assertFails(Reason.UNAVAILABLE, doubtful::join);
            if (heldBytes == Relay.ONLY_THE_COMMIT) {
                awaitRowLock();
            }
            Database.set(store, "a", "later").join();
            relay.deliver();
            assertThat(store.get("a")).contains(Bytes.utf8("later"));
        }
    }

    @Test
    void writesThatWaitShareOneTransaction() throws Exception {
        try (Relay relay = new Relay(Relay.EVERYTHING);
                Store store = Database.open(relay.route(location) + "&lease=1h")) {
            Database.set(store, "first", Relay.TRIGGER);
            relay.awaitHeld();
            List<CompletableFuture<Void>> writes = IntStream.range(0, 100)
                    .mapToObj(i -> Database.set(store, "k" + i, "x"))
                    .toList();
            relay.cutClientOff();
            writes.forEach(CompletableFuture::join);
            assertThat(
                            row(
                                    "SELECT count(*) || ' in ' || count(DISTINCT v.xmin::text) FROM sluice_values v WHERE store_id = id"))
                    .isEqualTo("100 in 1");
        }
    }

    @Test
    void aServerThatStopsReadingFailsALargeWriteWhichThenHeals() throws Exception {
        try (Relay relay = new Relay(Relay.EVERYTHING);
                Store store = Database.open(relay.route(location) + "&lease=1h&timeout=1s")) {
            Bytes large = Bytes.of(new byte[Store.MAX_VALUE_BYTES]);
            List<Change> changes = IntStream.range(0, 8)
                    .mapToObj(i -> new Change(Relay.TRIGGER + i, large))
                    .toList();
            Database.assertFails(Reason.UNAVAILABLE, store.write(changes)::join);
            await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptions()
                    .untilAsserted(() -> Database.set(store, "a", "1").join());
        }
    }

    @Test
    void anOwnerNoticesWhenTheDatabaseHasLostCompletedWrites() throws Exception {
        try (Store store = Database.open(location + "&lease=1h")) {
            Database.set(store, "a", "1").join();
            Database.sql("postgres", "UPDATE sluice_stores SET last_write = 0 WHERE name = ?", name());
            Database.assertFails(Reason.FENCED, Database.set(store, "a", "2")::join);
        }
    }

    @Test
    void aCrashOfTheServerIsUnavailableAndHeals() throws Exception {
        try (Store store = Database.open(location)) {
            Database.set(store, "a", "1").join();
            Database.server().crash();
            try {
                Database.assertFails(Reason.UNAVAILABLE, Database.set(store, "b", "2")::join);
                Database.assertFails(Reason.UNAVAILABLE, () -> store.get("a"));
            } finally {
                Database.server().restart();
            }
            await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptions()
                    .untilAsserted(() -> Database.set(store, "b", "3").join());
            assertThat(store.get("a")).contains(Bytes.utf8("1"));
        }
    }

    @Test
    void aFrozenProcessIsTakenOverAndNeverWritesAgain() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process owner = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Owner.class.getName(),
                        location + "&lease=1s")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader output = owner.inputReader()) {
            List<String> lines = new ArrayList<>(List.of(output.readLine()));
            signal("STOP", owner);
            try (Store next = Database.takeOver(location + "&lease=1h")) {
                Bytes found = next.get("count").orElseThrow();
                signal("CONT", owner);
                output.lines().forEach(lines::add);
                assertThat(lines).last().isEqualTo("FENCED");
                long reported = Long.parseLong(lines.get(lines.size() - 2));
                assertThat(found).isIn(Bytes.utf8("" + reported), Bytes.utf8("" + (reported + 1)));
                assertThat(next.get("count")).contains(found);
            }
        } finally {
            owner.destroyForcibly().waitFor();
        }
    }

    private static void signal(String signal, Process process) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private void awaitRowLock() {
        await().atMost(Duration.ofSeconds(60))
                .until(() -> row("EXISTS (SELECT FROM pg_stat_activity WHERE backend_xid = sluice_stores.xmax)")
                        .equals("t"));
    }

    private void expireLease() throws SQLException {
        Database.sql("postgres", "UPDATE sluice_stores SET lease_until = now() WHERE name = ?", name());
    }

    private String row(String expression) throws SQLException {
        return Database.sql("postgres", "SELECT (" + expression + ") FROM sluice_stores WHERE name = ?", name())
                .get(0);
    }

    private String name() {
        return location.substring(location.indexOf("store=") + "store=".length());
    }
}
