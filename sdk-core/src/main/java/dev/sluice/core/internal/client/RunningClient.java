package dev.sluice.core.internal.client;

import dev.sluice.api.Budgets;
import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Offer;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.shell.Driver;
import dev.sluice.core.internal.shell.Observer;
import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.core.internal.updating.Outcomes;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A started client: it turns calls into commands, and what the driver releases into results and events. */
final class RunningClient implements Client, Observer {
    private static final System.Logger LOG = System.getLogger(RunningClient.class.getName());

    private final Backend backend;
    private final Bus bus;
    private final Store store;
    private final Scheduler scheduler;
    private final Services services;
    private final Calls calls;
    private final Listeners listeners;
    private final Channels channels;
    private final BudgetDesk budgets;
    private final Prompts prompts;
    private final Driver driver;
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    RunningClient(
            Policy policy, Handlers handlers, Backend backend, Bus bus, Store store, Shelf shelf, Scheduler scheduler) {
        this.backend = backend;
        this.bus = bus;
        this.store = store;
        this.scheduler = scheduler;
        this.driver = new Driver(policy, backend, bus, store, shelf, scheduler, this);
        this.calls = new Calls(scheduler, driver, policy.responseTimeout());
        this.services = new Services(policy, backend.funder(), calls, shelf.payments());
        this.listeners = new Listeners(scheduler);
        this.channels = new Channels(services, shelf, listeners);
        this.budgets = new BudgetDesk(services, channels, listeners, scheduler);
        this.prompts = new Prompts(handlers, services, channels, scheduler);
    }

    void start(Batch stored, List<Peer> towers) {
        driver.start(stored, towers);
    }

    @Override
    public Peer asPeer() {
        return new Peer(account(), bus.addresses());
    }

    @Override
    public Account account() {
        return services.policy().account();
    }

    @Override
    public Account parseAccount(String text) {
        return backend.parseAccount(text);
    }

    @Override
    public Asset nativeAsset() {
        return backend.funder().nativeAsset();
    }

    @Override
    public Asset asset(String name) {
        return backend.funder().asset(name);
    }

    @Override
    public Amount onChainBalance(Asset asset) {
        return backend.funder().balance(asset);
    }

    @Override
    public void connect(Peer peer) {
        dial(peer, true);
    }

    @Override
    public CompletableFuture<Channel> open(Offer offer) {
        Bytes app = offer.app().map(this::appId).orElse(Bytes.EMPTY);
        dial(offer.peer(), false);
        return channels.open(new Command.Open(offer, app));
    }

    @Override
    public List<Channel> channels() {
        return channels.list();
    }

    @Override
    public Optional<Channel> channel(ChannelId id) {
        return channels.find(id).map(Channel.class::cast);
    }

    @Override
    public Budgets budgets() {
        return budgets;
    }

    @Override
    public Runnable addListener(ClientListener listener) {
        return listeners.add(listener);
    }

    @Override
    public CompletableFuture<Void> whenStopped() {
        return stopped.copy();
    }

    @Override
    public void close() {
        stop(null);
    }

    @Override
    public void onDurable(ChannelRecord channel) {
        channels.publish(channel);
    }

    @Override
    public void onDurable(BudgetRecord budget) {
        budgets.publish(budget);
    }

    @Override
    public void onEffect(Effect effect) {
        if (effect instanceof Effect.Paid paid) {
            calls.succeed(paid.ticket(), paid.version());
            if (!listeners.isEmpty()) {
                channels.find(paid.channel())
                        .map(channel -> new TransferView(
                                channel,
                                paid.pay(),
                                paid.proposedHere(),
                                paid.version(),
                                paid.ticket().paymentId()))
                        .ifPresent(receipt -> listeners.tell(listener -> listener.onPayment(receipt)));
            }
        } else if (effect instanceof Effect.Reply reply) {
            calls.succeed(reply.ticket(), reply.result());
        } else if (effect instanceof Effect.Fail fail) {
            calls.fail(fail.ticket(), fail.cause());
        } else if (effect instanceof Effect.Doubt doubt) {
            calls.doubt(doubt.ticket(), "it is signed, and the peer has not answered");
        } else if (effect instanceof Effect.AskOffer ask) {
            prompts.ask(ask);
        } else if (effect instanceof Effect.AskPayment ask) {
            prompts.ask(ask);
        } else if (effect instanceof Effect.AskTowerClient ask) {
            prompts.askAboutTowerClient(
                    ask.client(), allowed -> scheduler.execute(() -> driver.onTowerClient(ask.client(), allowed)));
        } else if (effect instanceof Effect.Warn warn) {
            listeners.warn(warn.message());
        }
    }

    @Override
    public void onFrozen(StoreException cause) {
        listeners.warn(String.valueOf(cause.getMessage()));
        calls.doubtAll(String.valueOf(cause.getMessage()));
    }

    @Override
    public void onFatal(SluiceException cause) {
        driver.halt();
        LOG.log(System.Logger.Level.ERROR, "the client of " + account() + " is stopping", cause);
        scheduler.callback(() -> stop(cause));
    }

    @Override
    public long tick(long now) {
        return calls.expire(now);
    }

    private void dial(Peer peer, boolean forGood) {
        if (!peer.addresses().isEmpty() && !peer.account().equals(account()) && !stopping.get()) {
            // Here as well as on the protocol thread, so that the caller hears of a malformed address.
            bus.connect(peer);
            scheduler.execute(() -> driver.dial(peer, forGood));
        }
    }

    private Bytes appId(String name) {
        return services.policy().apps().entrySet().stream()
                .filter(app -> app.getValue().name().equals(name))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("the app " + name + " was not given to the client's builder"));
    }

    private void stop(@Nullable SluiceException cause) {
        if (!stopping.compareAndSet(false, true)) {
            released.join();
            return;
        }
        try (store;
                backend;
                bus) {
            scheduler.stop(() -> {
                driver.halt();
                String why = "the client stopped first" + (cause == null ? "" : ": " + cause.getMessage());
                InDoubtException doubt = Outcomes.unknowable(why);
                calls.abandonAll(doubt);
                channels.abandonAll(doubt);
            });
        } finally {
            released.complete(null);
            if (cause == null) {
                stopped.complete(null);
            } else {
                stopped.completeExceptionally(cause);
            }
        }
    }
}
