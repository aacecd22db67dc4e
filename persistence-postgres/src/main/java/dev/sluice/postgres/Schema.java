package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** The tables. A released migration is never edited: a change is a new one at the end of the list. */
final class Schema {
    private static final long MIGRATION_LOCK = 0x536c75696365L; // "Sluice"

    // A function, not one statement: after waiting for the store's row, the changes must see what its holder wrote.
    private static final List<String> MIGRATIONS = List.of("""
            CREATE TABLE sluice_stores (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
                name text NOT NULL UNIQUE,
                epoch bigint NOT NULL DEFAULT 0,
                last_write bigint NOT NULL DEFAULT 0,
                lease_until timestamptz NOT NULL DEFAULT '-infinity'
            ) WITH (fillfactor = 20);
            CREATE TABLE sluice_values (
                store_id bigint NOT NULL,
                key text COLLATE "C" NOT NULL,
                value bytea NOT NULL,
                PRIMARY KEY (store_id, key)
            ) WITH (fillfactor = 70);
            CREATE FUNCTION sluice_write(
                store bigint, own_epoch bigint, confirmed_write bigint, this_write bigint, lease_millis bigint,
                set_keys text[], set_values bytea[], deleted_keys text[]
            ) RETURNS boolean LANGUAGE plpgsql AS $$
            BEGIN
                UPDATE sluice_stores
                SET last_write = this_write, lease_until = clock_timestamp() + lease_millis * interval '1 millisecond'
                WHERE id = store AND epoch = own_epoch AND last_write >= confirmed_write AND last_write < this_write;
                IF NOT FOUND THEN
                    RETURN false;
                END IF;
                FOR i IN 1 .. cardinality(deleted_keys) LOOP
                    DELETE FROM sluice_values WHERE store_id = store AND key = deleted_keys[i] COLLATE "C";
                END LOOP;
                INSERT INTO sluice_values (store_id, key, value)
                SELECT store, k, v FROM unnest(set_keys, set_values) AS change (k, v)
                ON CONFLICT (store_id, key) DO UPDATE SET value = excluded.value;
                RETURN true;
            END $$
            """);

    private Schema() {}

    /** On a failure the connection must be dropped, which rolls the migration back. */
    static void migrate(Connection connection, Address address) throws SQLException {
        if (Sql.isTrue(connection, "SELECT to_regclass('sluice_migrations') IS NOT NULL")
                && version(connection, address) == MIGRATIONS.size()) {
            return;
        }
        connection.setAutoCommit(false);
        Sql.run(connection, "SET LOCAL lock_timeout = 0");
        Sql.run(connection, "SELECT pg_advisory_xact_lock(?)", MIGRATION_LOCK);
        Sql.run(connection, """
                CREATE TABLE IF NOT EXISTS sluice_migrations (
                    version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())
                """);
        for (int done = version(connection, address); done < MIGRATIONS.size(); done++) {
            Sql.run(connection, MIGRATIONS.get(done));
            Sql.run(connection, "INSERT INTO sluice_migrations (version) VALUES (?)", done + 1);
        }
        connection.commit();
        connection.setAutoCommit(true);
    }

    private static int version(Connection connection, Address address) throws SQLException {
        int version = Sql.query(
                        connection, "SELECT coalesce(max(version), 0) FROM sluice_migrations", row -> row.getInt(1))
                .get(0);
        if (version > MIGRATIONS.size()) {
            throw new StoreException(
                    Reason.DAMAGED,
                    address + " has schema version " + version + ", and this release knows only up to "
                            + MIGRATIONS.size());
        }
        return version;
    }
}
