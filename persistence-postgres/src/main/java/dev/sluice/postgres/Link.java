package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** The store's one connection. Callers take turns on it; after any fault it is dropped, and made again when needed. */
final class Link {
    static final System.Logger LOG = System.getLogger("dev.sluice.postgres");

    /** A third of the shortest lease, so that a dead session's row lock delays a takeover by little. */
    private static final String LOCK_TIMEOUT = "300ms";

    /** Something to do with the connection. */
    interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    private final Address address;
    // Fair, so that a long scan cannot keep the lease from being renewed.
    private final ReentrantLock turn = new ReentrantLock(true);
    private volatile @Nullable Connection connection;
    private volatile long busySince;
    private boolean closed;

    Link(Address address) {
        this.address = address;
    }

    <T> T call(String action, Work<T> work) {
        turn.lock();
        try {
            if (closed) {
                throw closedError();
            }
            busySince = System.nanoTime() | 1;
            if (connection == null) {
                connection = connect();
            }
            return work.run(connection);
        } catch (SQLException e) {
            abort();
            connection = null;
            throw translate(action, e);
        } finally {
            busySince = 0;
            turn.unlock();
        }
    }

    /** A socket's time-out covers reading only: sending much to a server that has vanished would block for minutes. */
    void abortIfStuck() {
        long since = busySince;
        if (since != 0 && System.nanoTime() - since > 3 * address.timeout().toNanos()) {
            abort();
        }
    }

    StoreException closedError() {
        return new StoreException(Reason.UNAVAILABLE, address + " is closed");
    }

    void close() {
        turn.lock();
        try {
            closed = true;
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            abort();
        } finally {
            turn.unlock();
        }
    }

    private Connection connect() throws SQLException {
        Connection fresh =
                Objects.requireNonNull(new Driver().connect("jdbc:postgresql://" + address.server(), address.driver()));
        try {
            if (!Sql.isTrue(fresh, "SELECT current_setting('fsync')::boolean")) {
                throw new StoreException(
                        Reason.UNAVAILABLE, address + " is refused: the server has fsync off, and could lose payments");
            }
            // Set for the session, so that neither a default nor a reload of the server's settings can weaken them.
            // Every query is by key, but a plan made while the table was small would go on reading all of it.
            Sql.run(fresh, """
                    SELECT set_config('synchronous_commit', CASE current_setting('synchronous_commit')
                               WHEN 'remote_apply' THEN 'remote_apply' ELSE 'on' END, false),
                           set_config('default_transaction_isolation', 'read committed', false),
                           set_config('enable_seqscan', 'off', false),
                           set_config('jit', 'off', false),
                           set_config('lock_timeout', ?, false),
                           set_config('idle_in_transaction_session_timeout', ?, false)
                    """, LOCK_TIMEOUT, address.timeout().toMillis() + "ms");
            return fresh;
        } catch (SQLException | RuntimeException e) {
            fresh.close();
            throw e;
        }
    }

    private void abort() {
        Connection broken = connection;
        try {
            if (broken != null) {
                broken.abort(Runnable::run);
            }
        } catch (SQLException e) {
            LOG.log(Level.DEBUG, "Could not drop the connection of {0}: {1}", address, e.getMessage());
        }
    }

    private StoreException translate(String action, SQLException e) {
        String state = Objects.requireNonNullElse(e.getSQLState(), "");
        // Corrupt data or index, a missing table, a missing function.
        boolean damaged = Set.of("XX001", "XX002", "42P01", "42883").contains(state);
        return new StoreException(
                damaged ? Reason.DAMAGED : Reason.UNAVAILABLE,
                "cannot " + action + " " + address + ": " + e.getMessage(),
                e);
    }
}
