package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;

import dev.sluice.api.Channel;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.Offer;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.MemoryStore;
import dev.sluice.model.Amount;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Whole clients on one network, and an onlooker that moves the chain's time while they dispute. */
final class Scene {
    private final Rig rig;
    private final MemoryNetwork network = new MemoryNetwork();
    private final List<Party> parties = new CopyOnWriteArrayList<>();
    private final Probe onlooker;

    Scene(Rig rig) {
        this.rig = rig;
        this.onlooker = rig.probe("onlooker");
    }

    Rig rig() {
        return rig;
    }

    MemoryNetwork network() {
        return network;
    }

    /** It watches every channel that any client does. */
    Probe onlooker() {
        return onlooker;
    }

    /** A client that accepts every offer, and otherwise has the defaults. */
    Party party(String name) {
        return party(name, builder -> {});
    }

    Party party(String name, Consumer<ClientBuilder> options) {
        Party party = new Party(this, name, options);
        parties.add(party);
        rig.atEnd(party::stop);
        party.start();
        return party;
    }

    /** Makes a client go to the chain as soon as a member seems silent. */
    static void impatient(ClientBuilder builder) {
        builder.disputeAfter(Duration.ofMillis(500));
    }

    Amount coins(long wholeUnits) {
        return rig.coin().units(Rig.units(rig.coin(), wholeUnits));
    }

    Amount tokens(long wholeUnits) {
        return rig.token().units(Rig.units(rig.token(), wholeUnits));
    }

    /** Fills in an offer's coins and the chain's challenge period. */
    Offer of(Offer offer, long mine, long peers) {
        return offer.deposit(coins(mine)).peerDeposit(coins(peers)).challengePeriod(rig.period());
    }

    Channel ledger(Party opener, Party peer, long openers, long peers) {
        return opener.open(peer, of(Offer.to(peer.asPeer()), openers, peers));
    }

    /** Restarts a party on an old copy of its store, out of its peers' reach, until it has registered what it finds. */
    void cheat(Party cheater, MemoryStore backup, Channel... channels) {
        cheater.vanish();
        network.isolate(cheater.account());
        cheater.restore(backup);
        Stream.of(channels).forEach(channel -> cheater.view(channel).forceClose());
        for (Channel channel : channels) {
            onlooker.awaitLatest(
                    channel.id(),
                    record ->
                            record.phase() == ChainRecord.Phase.CONCLUDED || onlooker.isRunning(channel.id(), record));
        }
        cheater.vanish();
    }

    /** Lets disputes run out until all of the futures are done, and requires that they succeed. */
    void settle(CompletableFuture<?>... futures) {
        CompletableFuture<Void> all = CompletableFuture.allOf(futures);
        passDisputesUntil(all::isDone);
        Patience.done(all);
    }

    /**
     * Time moves in steps well short of a period, and stands still while a refutation is due. So a chain that jumps
     * never takes away a chance that an honest client would have had, however slow the machine.
     */
    void passDisputesUntil(BooleanSupplier finished) {
        await("the end of the disputes").until(() -> {
            if (!finished.getAsBoolean() && isOnlyTimeMissing()) {
                onlooker.pass(Math.max(1, rig.period().toSeconds() / 3));
            }
            return finished.getAsBoolean();
        });
    }

    private boolean isOnlyTimeMissing() {
        boolean running = false;
        for (Map.Entry<ChannelId, Params> channel : onlooker.watched().entrySet()) {
            ChannelId id = channel.getKey();
            ChainRecord record = onlooker.find(id).orElse(null);
            if (record != null && record.phase() == ChainRecord.Phase.DISPUTED) {
                boolean outdated = parties.stream()
                        .anyMatch(party ->
                                party.newestVersion(id) > record.state().version());
                if (!onlooker.isRunning(id, record) || (outdated && Rules.isRefutable(record, onlooker.now()))) {
                    return false;
                }
                running |= onlooker.now() < Rules.settlesAt(channel.getValue(), record);
            }
        }
        return running;
    }
}
