package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;
import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.ClientListener;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import dev.sluice.spi.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A whole client that can stop and start again. */
final class Party {
    private final Scene scene;
    private final Holder holder;
    private final Consumer<ClientBuilder> options;
    private final Map<ChannelId, Long> newestVersions = new ConcurrentHashMap<>();
    private final Gag gag = new Gag();
    private MemoryStore store = new MemoryStore();
    private @Nullable Client client;

    Party(Scene scene, String name, Consumer<ClientBuilder> options) {
        this.scene = scene;
        this.holder = scene.rig().holder(name);
        this.options = options;
    }

    void start() {
        ClientBuilder builder = Sluice.client()
                .backend(context -> Tap.around(holder.user().open(context), scene.onlooker()::watch))
                .bus(gag.around(scene.network().newBus()))
                .store(store)
                .app(Rig.GAME)
                .onOffer(IncomingOffer::accept)
                .listener(new ClientListener() {
                    @Override
                    public void onUpdate(Channel channel, ChannelStatus status) {
                        if (status.phase() == ChannelStatus.Phase.OPEN) {
                            newestVersions.merge(channel.id(), status.version(), Math::max);
                        }
                    }
                });
        options.accept(builder);
        client = builder.start();
    }

    /** Stops the client. Its channels are still expected to end at their newest states. */
    void stop() {
        if (client != null) {
            client.close();
            client = null;
        }
    }

    /** Stops the client for good, so that nobody waits for states that only it holds. */
    void vanish() {
        stop();
        newestVersions.clear();
    }

    MemoryStore backup() {
        List<Store.Change> contents = new ArrayList<>();
        store.scan("", (key, value) -> contents.add(new Store.Change(key, value)));
        MemoryStore copy = new MemoryStore();
        done(copy.write(contents));
        return copy;
    }

    void restore(MemoryStore backup) {
        store = backup;
        start();
    }

    long newestVersion(ChannelId id) {
        return newestVersions.getOrDefault(id, 0L);
    }

    Client client() {
        return Objects.requireNonNull(client, "the client is stopped");
    }

    Gag gag() {
        return gag;
    }

    Holder holder() {
        return holder;
    }

    Account account() {
        return holder.account();
    }

    Peer asPeer() {
        return client().asPeer();
    }

    /** Opens a channel, and returns this party's view when it is open at both ends. */
    Channel open(Party peer, Offer offer) {
        Channel channel = done(client().open(offer));
        await("the opening at the peer")
                .until(() -> peer.view(channel).status().phase() != ChannelStatus.Phase.OPENING);
        return channel;
    }

    /** This party's view of a channel that it is an end of. */
    Channel view(Channel channel) {
        return client().channel(channel.id()).orElseThrow(() -> new AssertionError("the channel is unknown"));
    }

    /** Pays, and returns when both ends show it. */
    void pay(Party peer, Channel channel, Amount amount) {
        long version = done(view(channel).pay(amount)).version();
        await("the payment at the peer").until(() -> peer.view(channel).status().version() >= version);
    }

    /** Waits until the party has this many coins in an open ledger channel, in which nothing is locked. */
    void hasFree(Channel ledger, long coins) {
        Asset coin = scene.rig().coin();
        await("the release of the locks").untilAsserted(() -> {
            ChannelStatus status = view(ledger).status();
            assertThat(status.phase()).isEqualTo(ChannelStatus.Phase.OPEN);
            assertThat(status.locked(coin)).isEqualTo(scene.coins(0));
            assertThat(status.balance(coin)).isEqualTo(scene.coins(coins));
        });
    }

    void hasGained(long coins) {
        holder.hasGained(coins);
    }
}
