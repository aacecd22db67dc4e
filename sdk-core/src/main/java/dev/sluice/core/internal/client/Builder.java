package dev.sluice.core.internal.client;

import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.ClientListener;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.storage.BackendStore;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.App;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects a client's configuration, and assembles it. */
public final class Builder implements ClientBuilder {
    private static final String DIAL_ONLY_SCHEME = "tcp";
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

    private record Context(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    private final Supplier<Scheduler> schedulers;
    private final Map<String, String> settings = new HashMap<>();
    private final List<String> listen = new ArrayList<>();
    private final List<App<?>> apps = new ArrayList<>();
    private final List<ClientListener> listeners = new ArrayList<>();
    private final List<Peer> towers = new ArrayList<>();
    private @Nullable Supplier<BackendFactory> backend;
    private @Nullable Supplier<Store> store;
    private @Nullable Wallet wallet;
    private @Nullable Bus bus;
    private @Nullable Consumer<IncomingOffer> onOffer;
    private @Nullable Consumer<IncomingPayment> onRequest;
    private @Nullable Consumer<IncomingPayment> screen;
    private @Nullable IntermediaryPolicy intermediary;
    private Predicate<Account> towerClients = account -> false;
    private int towerQuota;
    private Duration shortestPeriod = Duration.ZERO;
    private Duration longestPeriod = Duration.ofDays(30);
    private Duration responseTimeout = Duration.ofSeconds(30);
    private Duration fundingTimeout = Duration.ofHours(1);
    private Duration disputeAfter = Duration.ofMinutes(10);

    public Builder(Supplier<Scheduler> schedulers) {
        this.schedulers = schedulers;
    }

    @Override
    public ClientBuilder backend(String name, Map<String, String> backendSettings) {
        settings.putAll(backendSettings);
        backend = () -> Plugins.backend(name);
        return this;
    }

    @Override
    public ClientBuilder backend(BackendFactory factory) {
        backend = () -> factory;
        return this;
    }

    @Override
    public ClientBuilder keystore(Path file, char[] password) {
        settings.put("keystore", file.toString());
        settings.put("password", new String(password));
        return this;
    }

    @Override
    public ClientBuilder wallet(Wallet keys) {
        wallet = keys;
        return this;
    }

    @Override
    public ClientBuilder listen(String address) {
        listen.add(address);
        return this;
    }

    @Override
    public ClientBuilder bus(Bus given) {
        bus = given;
        return this;
    }

    @Override
    public ClientBuilder store(String location) {
        String name = scheme(location, "a store's location looks like mapdb:alice-data");
        store = () -> Plugins.store(name).open(location.substring(name.length() + 1));
        return this;
    }

    @Override
    public ClientBuilder store(Store given) {
        store = () -> given;
        return this;
    }

    @Override
    public ClientBuilder app(App<?> app) {
        apps.add(app);
        return this;
    }

    @Override
    public ClientBuilder onOffer(Consumer<IncomingOffer> handler) {
        onOffer = handler;
        return this;
    }

    @Override
    public ClientBuilder onRequest(Consumer<IncomingPayment> handler) {
        onRequest = handler;
        return this;
    }

    @Override
    public ClientBuilder screenPayments(Consumer<IncomingPayment> handler) {
        screen = handler;
        return this;
    }

    @Override
    public ClientBuilder listener(ClientListener listener) {
        listeners.add(listener);
        return this;
    }

    @Override
    public ClientBuilder intermediary(IntermediaryPolicy policy) {
        intermediary = policy;
        return this;
    }

    @Override
    public ClientBuilder tower(Peer tower) {
        towers.add(tower);
        return this;
    }

    @Override
    public ClientBuilder serveAsTower(Predicate<Account> allowed, int channelsPerClient) {
        require(channelsPerClient > 0, "a tower's quota must be at least one channel");
        towerClients = allowed;
        towerQuota = channelsPerClient;
        return this;
    }

    @Override
    public ClientBuilder challengePeriods(Duration shortest, Duration longest) {
        require(
                !shortest.isNegative() && shortest.compareTo(longest) <= 0,
                "the shortest challenge period must be from zero to the longest");
        shortestPeriod = shortest;
        longestPeriod = longest;
        return this;
    }

    @Override
    public ClientBuilder responseTimeout(Duration timeout) {
        responseTimeout = timeout(timeout, "responseTimeout");
        return this;
    }

    @Override
    public ClientBuilder fundingTimeout(Duration timeout) {
        fundingTimeout = timeout(timeout, "fundingTimeout");
        return this;
    }

    @Override
    public ClientBuilder disputeAfter(Duration patience) {
        disputeAfter = timeout(patience, "disputeAfter");
        return this;
    }

    @Override
    public Client start() {
        if (backend == null || store == null) {
            throw new ConfigException("a client needs a " + (backend == null ? "backend" : "store"));
        }
        require(
                bus == null || listen.isEmpty(),
                "a bus that is given as an object has its own addresses, so listen() does not apply");
        BackendFactory factory = backend.get();
        Deque<AutoCloseable> opened = new ArrayDeque<>();
        try {
            Store records = store.get();
            opened.push(records);
            Backend chain = factory.open(
                    new Context(Settings.of(settings), new BackendStore(records), Optional.ofNullable(wallet)));
            opened.push(chain);
            Bus transport = bus != null ? bus : findBus();
            opened.push(transport);
            return assemble(records, chain, transport);
        } catch (RuntimeException e) {
            opened.forEach(part -> closeAfter(e, part));
            throw e;
        }
    }

    private Client assemble(Store records, Backend chain, Bus transport) {
        Policy policy = policy(chain);
        Shelf shelf = new Shelf(records, !towers.isEmpty());
        shelf.claim(policy.account(), chain.scheme());
        Batch stored = shelf.load();
        for (ChannelRecord channel : stored.channels.values()) {
            if (channel.isEnd() && channel.params.hasApp() && !policy.apps().containsKey(channel.params.app())) {
                throw new ConfigException("the store has a channel of the app " + channel.params.app()
                        + ", which was not given to the builder");
            }
        }
        RunningClient client = new RunningClient(
                policy,
                new Handlers(onOffer, onRequest, screen, towerClients),
                chain,
                transport,
                records,
                shelf,
                schedulers.get());
        listeners.forEach(client::addListener);
        client.start(stored, towers);
        return client;
    }

    private Policy policy(Backend chain) {
        Map<Bytes, App<?>> appsById = new HashMap<>();
        for (App<?> app : apps) {
            require(appsById.put(chain.appId(app.name()), app) == null, "the app " + app.name() + " is given twice");
        }
        long shortest = Math.max(
                1,
                Math.max(
                        shortestPeriod.toSeconds(),
                        chain.shortestChallengePeriod().toSeconds()));
        require(
                shortest <= longestPeriod.toSeconds(),
                "this chain needs a challenge period of at least " + shortest + " seconds");
        return new Policy(
                chain.identity().account(),
                Map.copyOf(appsById),
                onOffer != null,
                onRequest != null,
                screen != null,
                intermediary,
                towers.stream().map(Peer::account).distinct().toList(),
                towerQuota,
                shortest,
                longestPeriod.toSeconds(),
                responseTimeout.toMillis(),
                fundingTimeout.toMillis(),
                disputeAfter.toMillis());
    }

    private Bus findBus() {
        require(listen.size() <= Peer.MAX_ADDRESSES, "a client listens at no more than 8 addresses");
        String scheme = listen.isEmpty()
                ? DIAL_ONLY_SCHEME
                : scheme(listen.get(0), "an address looks like tcp://127.0.0.1:5751");
        return Plugins.bus(scheme).create(List.copyOf(listen));
    }

    /** The text stays out of the error, since a location may hold a password. */
    private static String scheme(String location, String example) {
        require(location.matches("(?s)[a-zA-Z][a-zA-Z0-9+.-]*:.*"), example);
        return location.substring(0, location.indexOf(':'));
    }

    private static Duration timeout(Duration timeout, String name) {
        require(
                timeout.compareTo(Duration.ofMillis(1)) >= 0 && timeout.compareTo(LONGEST_TIMEOUT) <= 0,
                name + " must be from one millisecond to one year");
        return timeout;
    }

    private static void closeAfter(RuntimeException cause, AutoCloseable part) {
        try {
            part.close();
        } catch (Exception e) {
            cause.addSuppressed(e);
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ConfigException(otherwise);
        }
    }
}
