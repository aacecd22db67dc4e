package dev.sluice.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SchemaTest {
    @Test
    void nodesThatStartAtOnceMigrateOnceAndOneOfThemGetsTheStore() throws Exception {
        String location = Database.inNewDatabase("together") + "&lease=1h&timeout=100s";
        List<Store> owners = new CopyOnWriteArrayList<>();
        Callable<String> node = () -> {
            try {
                owners.add(Database.open(location));
                return "owner";
            } catch (StoreException e) {
                return e.reason() == Reason.LOCKED ? "locked" : e.getMessage();
            }
        };
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Connection gate = Database.server().connect("together")) {
            // An uncommitted table of the same name holds the first migration up until all nodes have begun.
            gate.setAutoCommit(false);
            Sql.run(gate, "CREATE TABLE sluice_stores ()");
            List<Future<String>> started =
                    Collections.nCopies(6, node).stream().map(threads::submit).toList();
            String waiting = "SELECT pid FROM pg_stat_activity WHERE datname = 'together' AND wait_event_type = 'Lock'";
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> Database.sql("postgres", waiting).size() == 6);
            gate.rollback();
            List<String> outcomes = new ArrayList<>();
            for (Future<String> outcome : started) {
                outcomes.add(outcome.get());
            }
            assertThat(outcomes).containsOnly("owner", "locked").containsOnlyOnce("owner");
            assertThat(Database.sql("together", "SELECT version FROM sluice_migrations"))
                    .containsExactly("1");
        } finally {
            threads.shutdown();
            owners.forEach(Store::close);
        }
    }

    @Test
    void aDatabaseOfVersionOneIsReadAndANewerOneIsRefused() throws Exception {
        String location = Database.inNewDatabase("fixture");
        try (InputStream dump = SchemaTest.class.getResourceAsStream("/schema-1.sql")) {
            Database.sql("fixture", new String(dump.readAllBytes(), StandardCharsets.UTF_8));
        }
        try (Store store = Database.open(location)) {
            store.write(List.of(new Change("gone", null), new Change("new", Bytes.utf8("x"))))
                    .join();
            Map<String, Bytes> found = new LinkedHashMap<>();
            store.scan("", found::put);
            assertThat(found)
                    .containsExactly(
                            entry("channel/01", Bytes.fromHex("00ff10")),
                            entry("empty", Bytes.EMPTY),
                            entry("new", Bytes.utf8("x")));
        }
        Database.sql("fixture", "INSERT INTO sluice_migrations (version) VALUES (1000)");
        assertThat(Database.assertFails(Reason.DAMAGED, () -> Database.open(location)))
                .hasMessageContaining("schema version 1000");
    }

    @Test
    void commitsAreSynchronousWhateverTheDatabaseSays() throws Exception {
        String location = Database.inNewDatabase("hasty");
        Database.sql("hasty", "ALTER DATABASE hasty SET synchronous_commit = off");
        try (Store store = Database.open(location)) {
            Database.sql(
                    "hasty", "ALTER TABLE sluice_values ADD mode text DEFAULT current_setting('synchronous_commit')");
            Database.set(store, "a", "1").join();
            assertThat(Database.sql("hasty", "SELECT mode FROM sluice_values")).containsExactly("on");
        }
    }

    @Test
    void aServerThatDoesNotFlushIsRefused() throws Exception {
        setFsync("off");
        try {
            assertThat(Database.assertFails(Reason.UNAVAILABLE, () -> Database.open(Database.newLocation())))
                    .hasMessageContaining("fsync off");
        } finally {
            setFsync("on");
        }
    }

    @Test
    void aWrongPasswordIsReportedButNotShown() {
        String location = Database.newLocation().replace(Database.server().password(), "not-the-secret");
        StoreException refusal = Database.assertFails(Reason.UNAVAILABLE, () -> Database.open(location));
        assertThat(refusal).hasMessageContaining("password authentication failed");
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            assertThat(cause.toString()).doesNotContain("not-the-secret");
        }
    }

    private static void setFsync(String value) throws SQLException {
        Database.sql("postgres", "ALTER SYSTEM SET fsync = " + value);
        Database.sql("postgres", "SELECT pg_reload_conf()");
        await().atMost(Duration.ofSeconds(60))
                .until(() -> Database.sql("postgres", "SHOW fsync").contains(value));
    }
}
