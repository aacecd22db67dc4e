package dev.sluice.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.postgres.testing.LocalPostgres;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** One server for all tests of this module. */
final class Database {
    private static LocalPostgres server;

    private Database() {}

    static synchronized LocalPostgres server() {
        if (server == null) {
            server = LocalPostgres.start();
            Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        }
        return server;
    }

    static String newLocation() {
        return server().location(UUID.randomUUID().toString());
    }

    static Store open(String location) {
        return Plugins.store("postgres").open(location.substring("postgres:".length()));
    }

    /** Polls, as a node that stands by does. */
    static Store takeOver(String location) {
        return await().atMost(Duration.ofSeconds(60))
                .ignoreExceptionsInstanceOf(StoreException.class)
                .until(() -> open(location), Objects::nonNull);
    }

    static CompletableFuture<Void> set(Store store, String key, String value) {
        return store.write(List.of(new Change(key, Bytes.utf8(value))));
    }

    /** Runs SQL as the superuser, and returns the first column. */
    static List<String> sql(String database, String sql, Object... parameters) throws SQLException {
        try (Connection connection = server().connect(database)) {
            return Sql.query(connection, sql, row -> row.getString(1), parameters);
        }
    }

    /** Makes a database, and returns the location of the store "alice" in it. */
    static String inNewDatabase(String database) throws SQLException {
        sql("postgres", "CREATE DATABASE " + database);
        return server().location("alice").replace("/postgres?", "/" + database + "?");
    }

    static StoreException assertFails(Reason reason, ThrowingCallable call) {
        Throwable thrown = catchThrowable(call);
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
        assertThat(cause)
                .isInstanceOfSatisfying(
                        StoreException.class,
                        e -> assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason));
        return (StoreException) cause;
    }
}
