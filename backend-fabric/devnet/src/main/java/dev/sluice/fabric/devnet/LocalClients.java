package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.FabricBackend;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The backends that users of the development chain have opened in this JVM, which a jump in time must not surprise. */
final class LocalClients {
    private static final long PATIENCE_SECONDS = 30;

    private final Set<FabricBackend> backends = Collections.newSetFromMap(new WeakHashMap<>());

    synchronized FabricBackend add(FabricBackend backend) {
        backends.add(backend);
        return backend;
    }

    /** It gives up in the end, since a transaction may be waiting for a peer that is down. */
    void letTransactionsLand() {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        for (FabricBackend backend : all()) {
            while (backend.isSending()
                    && System.nanoTime() - end < 0
                    && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
            }
        }
    }

    void lookNow() {
        all().forEach(FabricBackend::lookNow);
    }

    private synchronized List<FabricBackend> all() {
        return List.copyOf(backends);
    }
}
