package dev.sluice.core.internal.shell;

import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.engine.Engine;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Peer;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Store;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way through a client: an input goes to the engine, the engine's batch goes to the store, and only then are
 * its effects released. Apart from {@link #start}, it runs on the protocol thread.
 */
public final class Driver {
    /** Small batches let the peer and the disk work on the first channels while this thread signs for the next. */
    private static final int RECORDS_PER_TURN = 16;

    /** Beyond this, peers wait for the disk, and the bus stops reading from them. */
    private static final int MAX_UNRELEASED_EFFECTS = 32_768;

    private final Policy policy;
    private final Backend backend;
    private final Bus bus;
    private final Scheduler scheduler;
    private final Observer observer;
    private final Shelf shelf;
    private final Engine engine;
    private final Saver saver;
    private final PeerLink peers;
    private final ChainLink chain;
    private final Dialler dialler;
    private long answerFrozenAt;
    private boolean halted;

    public Driver(
            Policy policy, Backend backend, Bus bus, Store store, Shelf shelf, Scheduler scheduler, Observer observer) {
        this.policy = policy;
        this.backend = backend;
        this.bus = bus;
        this.scheduler = scheduler;
        this.observer = observer;
        this.shelf = shelf;
        this.engine = new Engine(policy, new Keyring(backend, scheduler, shelf));
        this.saver = new Saver(store, shelf, policy, scheduler, observer, this::release);
        this.peers = new PeerLink(bus, engine, scheduler, () -> fault() != null);
        this.dialler = new Dialler(bus, engine);
        this.chain = new ChainLink(backend, engine, scheduler, observer);
    }

    /** Restores and watches what was stored, dials its peers, and starts the protocol thread. */
    public void start(Batch stored, List<Peer> towers) {
        engine.restore(scheduler.now(), stored);
        publish(stored);

        bus.start(backend.identity(), peers);
        dialler.start(stored.peers.values(), towers);
        backend.adjudicator().start(chain);
        scheduler.start(
                this::turn,
                crash -> observer.onFatal(
                        new SluiceException("the client has stopped on an unexpected error: " + crash, crash)));
    }

    /** Why the store takes no writes, or null if it does. */
    public @Nullable StoreException fault() {
        return saver.fault();
    }

    public void command(Ticket ticket, Command command) {
        engine.onCommand(scheduler.now(), ticket, command);
    }

    /** Dials a peer, now and after a restart; unless {@code forGood}, only while there are channels or offers with it. */
    public void dial(Peer peer, boolean forGood) {
        if (!halted) {
            dialler.dial(peer, forGood);
        }
    }

    public void onTowerClient(Account peer, boolean allowed) {
        engine.onTowerClient(scheduler.now(), peer, allowed);
    }

    /** From now on nothing is saved or released. */
    public void halt() {
        halted = true;
    }

    private long turn() {
        if (halted) {
            return Long.MAX_VALUE;
        }
        long now = scheduler.now();
        long next = observer.tick(now);
        dialler.tick(now);
        boolean takesInput = fault() != null || engine.unreleasedEffects() < MAX_UNRELEASED_EFFECTS;
        if (takesInput) {
            peers.takeTurns();
        }
        if (fault() == null) {
            engine.advance(now, RECORDS_PER_TURN);
            if (saver.isIdle() && engine.hasBatch()) {
                saver.save(engine.takeBatch(), now);
            }
        } else if (now >= answerFrozenAt) {
            answerFrozenAt = now + policy.retryInterval();
            chain.answerDisputesWhileFrozen(shelf);
        }
        next = Math.min(next, saver.tick(now));
        next = Math.min(next, fault() == null ? engine.nextDue(now) : answerFrozenAt);
        return (takesInput && peers.hasWaiting()) || (saver.isIdle() && engine.hasBatch()) ? now : next;
    }

    private void release(Batch batch) {
        if (halted) {
            return;
        }
        publish(batch);
        peers.send(batch.effects);
        for (Effect effect : batch.effects) {
            if (effect instanceof Effect.Submit submit) {
                chain.submit(submit);
            } else if (!(effect instanceof Effect.Send)) {
                observer.onEffect(effect);
            }
        }
    }

    private void publish(Batch batch) {
        // A channel may pass from this party's own records to its guards within one batch, and must stay watched.
        for (GuardRecord guard : batch.guards.values()) {
            if (!guard.evidence().isEmpty()) {
                track(guard.id(), guard.params(), () -> shelf.markDurable(guard));
            }
        }
        for (ChannelRecord channel : batch.channels.values()) {
            track(channel.id, channel.params, () -> shelf.markDurable(channel));
            observer.onDurable(channel);
        }
        for (GuardRecord guard : batch.guards.values()) {
            if (guard.evidence().isEmpty()) {
                track(guard.id(), guard.params(), () -> shelf.markDurable(guard));
            }
        }
        batch.budgets.values().forEach(observer::onDurable);
    }

    private void track(ChannelId id, Params params, Runnable markDurable) {
        boolean wasWatched = shelf.holds(id);
        markDurable.run();
        if (shelf.holds(id) && !wasWatched) {
            chain.watch(id, params);
        } else if (!shelf.holds(id) && wasWatched) {
            chain.unwatch(id);
        }
    }
}
