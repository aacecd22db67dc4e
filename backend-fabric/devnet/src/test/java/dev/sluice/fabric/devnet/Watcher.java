package dev.sluice.fabric.devnet;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import io.grpc.ClientInterceptor;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** A running backend, and what it has reported. */
final class Watcher implements Adjudicator.Listener, AutoCloseable {
    final Backend backend;
    final Map<ChannelId, ChainRecord> records = new ConcurrentHashMap<>();
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final AtomicLong timeReports = new AtomicLong();

    Watcher(Actor actor, Store store, Map<String, String> settings, ClientInterceptor... interceptors) {
        backend =
                actor.user.openThrough(new DevUser.Given(Settings.of(settings), store, Optional.empty()), interceptors);
        backend.adjudicator().start(this);
    }

    Watcher watching(Deal deal) {
        backend.adjudicator().watch(deal.id, deal.params);
        awaitRecord(deal, record -> true);
        return this;
    }

    ChainRecord awaitRecord(Deal deal, Predicate<ChainRecord> wanted) {
        return OnNetwork.await().until(() -> records.get(deal.id), record -> record != null && wanted.test(record));
    }

    void awaitLooks(int count) {
        long before = timeReports.get();
        OnNetwork.await().until(() -> timeReports.get() >= before + count);
    }

    void awaitWarning(String text) {
        OnNetwork.await().until(() -> warnings.stream().anyMatch(warning -> warning.contains(text)));
    }

    void send(Call call) {
        try {
            backend.adjudicator().submit(call, Long.MAX_VALUE).join();
        } catch (CompletionException e) {
            throw (RuntimeException) e.getCause();
        }
    }

    @Override
    public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {
        records.put(id, settled);
    }

    @Override
    public void onTime(long chainTime) {
        timeReports.incrementAndGet();
    }

    @Override
    public void onWarning(String message) {
        warnings.add(message);
    }

    @Override
    public void close() {
        backend.close();
    }
}
