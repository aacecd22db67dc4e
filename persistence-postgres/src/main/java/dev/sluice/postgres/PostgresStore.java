package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** One named store. The lease has a thread of its own, so that a slow callback cannot lose it. */
final class PostgresStore implements Store {
    private static final String GET = "SELECT value FROM sluice_values WHERE store_id = ? AND key = ?";

    // Page by page, so that neither the heap nor a slow visitor matters: up to 1,000 rows and about 4 MiB.
    private static final String PAGE = """
            SELECT key, value FROM (
                SELECT key, value, sum(octet_length(value)) OVER (ORDER BY key) - octet_length(value) AS bytes_before
                FROM sluice_values WHERE store_id = ? AND key >= ? AND key < ? ORDER BY key LIMIT 1000
            ) page WHERE bytes_before < 4194304 ORDER BY key
            """;

    private static final Pattern PRINTABLE = Pattern.compile("[ -~]*");
    private static final char AFTER_PRINTABLE = 0x7f;

    private final Address address;
    private final Link link;
    private final Lease lease;
    private final Committer committer;
    private final Thread writer;
    private final Thread renewer = new Thread(this::keepLease, "sluice-store-lease");
    private final Thread watchdog = new Thread(this::watchLink, "sluice-store-watchdog");
    private final AtomicBoolean released = new AtomicBoolean();
    private volatile boolean ended;

    private PostgresStore(Address address, Link link, Lease lease) {
        this.address = address;
        this.link = link;
        this.lease = lease;
        this.committer = new Committer(link, lease);
        this.writer = new Thread(committer::run, "sluice-store-writer");
    }

    static PostgresStore open(Address address) {
        Link link = new Link(address);
        PostgresStore store;
        try {
            store = new PostgresStore(address, link, Lease.take(link, address));
        } catch (RuntimeException e) {
            link.close();
            throw e;
        }
        for (Thread thread : List.of(store.writer, store.renewer, store.watchdog)) {
            thread.setDaemon(true);
            thread.start();
        }
        return store;
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        return committer.submit(changes);
    }

    @Override
    public Optional<Bytes> get(String key) {
        return read(key, GET, row -> Bytes.of(row.getBytes(1)), lease.storeId(), key).stream()
                .findFirst();
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        String from = prefix;
        while (true) {
            List<Map.Entry<String, Bytes>> page = read(
                    prefix,
                    PAGE,
                    row -> Map.entry(row.getString(1), Bytes.of(row.getBytes(2))),
                    lease.storeId(),
                    from,
                    prefix + AFTER_PRINTABLE);
            if (page.isEmpty()) {
                return;
            }
            page.forEach(entry -> visitor.accept(entry.getKey(), entry.getValue()));
            // The least key that can follow.
            from = page.get(page.size() - 1).getKey() + ' ';
        }
    }

    @Override
    public void close() {
        committer.refuseMore();
        if (Thread.currentThread() == writer) {
            committer.run();
        } else {
            awaitEnd(writer);
        }
        if (released.getAndSet(true)) {
            return;
        }
        awaitEnd(renewer);
        try {
            lease.release();
        } catch (StoreException e) {
            Link.LOG.log(Level.WARNING, "The lease will run out by itself: {0}", e.getMessage());
        }
        link.close();
        ended = true;
        awaitEnd(watchdog);
    }

    private <T> List<T> read(String key, String sql, Sql.Row<T> reader, Object... parameters) {
        lease.requireHeld();
        // No other key can exist, and the database's encoding might refuse it.
        return PRINTABLE.matcher(key).matches()
                ? link.call("read", connection -> Sql.query(connection, sql, reader, parameters))
                : List.of();
    }

    private void keepLease() {
        boolean failing = false;
        while (!released.get()) {
            try {
                if (lease.isDueForRenewal()) {
                    lease.write(new Batch());
                }
                failing = false;
            } catch (StoreException e) {
                Link.LOG.log(failing ? Level.DEBUG : Level.WARNING, "The lease was not renewed: {0}", e.getMessage());
                failing = true;
            }
            // Waiting for the link may have used up the wake-up call of close().
            LockSupport.parkNanos(released.get() ? 0 : address.lease().toNanos() / 16);
        }
    }

    private void watchLink() {
        while (!ended) {
            link.abortIfStuck();
            LockSupport.parkNanos(address.timeout().toNanos());
        }
    }

    private static void awaitEnd(Thread thread) {
        LockSupport.unpark(thread);
        try {
            thread.join();
        } catch (InterruptedException e) {
            awaitEnd(thread);
            Thread.currentThread().interrupt();
        }
    }
}
