package dev.sluice.ethereum.devnet;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.ethereum.EthereumProvider;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A backend that can be stopped and started on the same store, and what it has reported. */
final class Party implements Adjudicator.Listener, AutoCloseable {
    private record Context(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    private record Views(ChainRecord latest, ChainRecord settled) {}

    final Account account;
    final Map<String, String> settings;
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final AtomicInteger timeReports = new AtomicInteger();
    FaultyStore store = new FaultyStore();
    Optional<Wallet> wallet = Optional.empty();
    Backend backend;
    volatile long time;

    private final Map<ChannelId, Views> views = new ConcurrentHashMap<>();

    Party(DevChain.User user) {
        this(user.account(), user.settings());
    }

    Party(Account account, Map<String, String> settings) {
        this.account = account;
        this.settings = new HashMap<>(settings);
        this.settings.put("poll-interval", "50ms");
    }

    Party with(String... namesAndValues) {
        for (int i = 0; i < namesAndValues.length; i += 2) {
            settings.put(namesAndValues[i], namesAndValues[i + 1]);
        }
        return this;
    }

    Backend open() {
        close();
        views.clear();
        backend = new EthereumProvider().open(new Context(Settings.of(settings), store, wallet));
        return backend;
    }

    Party start(Deal... restored) {
        open();
        for (Deal deal : restored) {
            watch(deal);
        }
        backend.adjudicator().start(this);
        return this;
    }

    void watch(Deal deal) {
        backend.adjudicator().watch(deal.id, deal.params);
    }

    CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return backend.funder().deposit(deposit);
    }

    CompletableFuture<Void> submit(Call call) {
        return submit(call, Long.MAX_VALUE);
    }

    CompletableFuture<Void> submit(Call call, long deadline) {
        return backend.adjudicator().submit(call, deadline);
    }

    boolean knows(Deal deal) {
        return views.containsKey(deal.id);
    }

    int channelsReported() {
        return views.size();
    }

    ChainRecord latest(Deal deal) {
        Lab.eventually(() -> knows(deal));
        return views.get(deal.id).latest();
    }

    ChainRecord settled(Deal deal) {
        Lab.eventually(() -> knows(deal));
        return views.get(deal.id).settled();
    }

    /** Waits for a look at the chain that began after this call. */
    void catchUp() {
        int before = timeReports.get();
        Lab.eventually(() -> timeReports.get() >= before + 2);
    }

    void awaitWarning(String text) {
        Lab.eventually(() -> warnings.stream().anyMatch(warning -> warning.contains(text)));
    }

    @Override
    public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {
        views.put(id, new Views(latest, settled));
    }

    @Override
    public void onTime(long chainTime) {
        time = chainTime;
        timeReports.incrementAndGet();
    }

    @Override
    public void onWarning(String message) {
        warnings.add(message);
    }

    @Override
    public void close() {
        if (backend != null) {
            backend.close();
        }
    }
}
