package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * Ownership of one store, and the only way to write to it. Time decides only when a takeover is allowed. Safety rests
 * on the store's row, which every write locks and checks in its own transaction: the epoch must be the writer's, and
 * the write's number must be higher than any before, so that one left in doubt cannot land after a later one.
 */
final class Lease {
    private static final String LOCK_NOT_AVAILABLE = "55P03";

    // With the clock in it, no epoch is given twice even if the database goes back to a backup.
    private static final String TAKE = """
            UPDATE sluice_stores
            SET epoch = greatest(epoch + 1, (extract(epoch FROM clock_timestamp()) * 1000000)::bigint), last_write = 0,
                lease_until = clock_timestamp() + ? * interval '1 millisecond'
            WHERE name = ? AND lease_until <= clock_timestamp()
            RETURNING id, epoch
            """;

    private static final String END_BLOCKER = """
            SELECT pg_terminate_backend(session.pid)
            FROM sluice_stores store JOIN pg_stat_activity session ON session.backend_xid = store.xmax
            WHERE store.name = ? AND (store.epoch = ? OR store.lease_until <= clock_timestamp())
                AND session.wait_event_type = 'Client'
            """;

    private final Link link;
    private final Address address;
    private final long storeId;
    private final long epoch;
    // Both numbers are guarded by the link's turn.
    private long lastWrite;
    private long confirmedWrite;
    private volatile long renewedAt = System.nanoTime();
    private volatile boolean lost;

    private Lease(Link link, Address address, long storeId, long epoch) {
        this.link = link;
        this.address = address;
        this.storeId = storeId;
        this.epoch = epoch;
    }

    static Lease take(Link link, Address address) {
        List<Lease> taken = link.call("open", connection -> {
            Schema.migrate(connection, address);
            return pastBlockers(connection, address, -1, same -> {
                // Without the WHERE, the insert would wait for whoever is writing to the row.
                Sql.run(
                        connection,
                        "INSERT INTO sluice_stores (name) SELECT ? WHERE NOT EXISTS"
                                + " (SELECT FROM sluice_stores WHERE name = ?) ON CONFLICT DO NOTHING",
                        address.store(),
                        address.store());
                return Sql.query(
                        connection,
                        TAKE,
                        row -> new Lease(link, address, row.getLong(1), row.getLong(2)),
                        address.lease().toMillis(),
                        address.store());
            });
        });
        if (taken.isEmpty()) {
            throw new StoreException(Reason.LOCKED, address + " is leased to another owner");
        }
        return taken.get(0);
    }

    long storeId() {
        return storeId;
    }

    /** Commits the changes and renews the lease, in one round trip. */
    void write(Batch batch) {
        link.call("write to", connection -> {
            requireHeld();
            long started = System.nanoTime();
            long number = ++lastWrite;
            lost = !pastBlockers(
                    connection,
                    address,
                    epoch,
                    same -> Sql.isTrue(
                            connection,
                            "SELECT sluice_write(?, ?, ?, ?, ?, ?::text[], ?::bytea[], ?::text[])",
                            storeId,
                            epoch,
                            confirmedWrite,
                            number,
                            address.lease().toMillis(),
                            batch.setKeys(),
                            batch.setValues(),
                            batch.deletedKeys()));
            requireHeld();
            confirmedWrite = number;
            renewedAt = started;
            return number;
        });
    }

    boolean isDueForRenewal() {
        return !lost && System.nanoTime() - renewedAt > address.lease().toNanos() / 3;
    }

    void requireHeld() {
        if (lost) {
            throw new StoreException(
                    Reason.FENCED, address + " has passed to another owner, or the database has lost completed writes");
        }
    }

    /** Also ends the epoch, so that a write still in doubt can neither land nor bring the lease back. */
    void release() {
        String sql = "UPDATE sluice_stores SET epoch = epoch + 1, lease_until = '-infinity' WHERE id = ? AND epoch = ?";
        link.call(
                "release",
                connection -> pastBlockers(connection, address, epoch, same -> {
                    Sql.run(connection, sql, storeId, epoch);
                    return true;
                }));
    }

    /**
     * A session that froze or was cut off in the middle of a write keeps the store's row locked, and no time-out of the
     * server covers a client that stops between two messages. Whoever has the right to the row ends that session.
     * One that is not waiting for its client is left alone, since it will finish by itself.
     */
    private static <T> T pastBlockers(Connection connection, Address address, long ownEpoch, Link.Work<T> work)
            throws SQLException {
        long deadline = System.nanoTime() + address.timeout().toNanos();
        while (true) {
            try {
                return work.run(connection);
            } catch (SQLException e) {
                if (!LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                Sql.run(connection, END_BLOCKER, address.store(), ownEpoch);
            }
        }
    }
}
