package dev.sluice.core.internal.shell;

import dev.sluice.core.internal.engine.Engine;
import dev.sluice.model.Account;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides whom the bus keeps dialling. Only addresses that the user gave are dialled, never ones that a peer sent. */
final class Dialler {
    private static final System.Logger LOG = System.getLogger(Dialler.class.getName());
    private static final long SWEEP_MILLIS = 60_000;

    private final Bus bus;
    private final Engine engine;
    private final Map<Account, Peer> stored = new HashMap<>();
    /** Each peer that is being dialled, and whether that is for good. */
    private final Map<Account, Boolean> dialled = new LinkedHashMap<>();
    /** Dialled since the last sweep, perhaps for an offer that is yet to come. */
    private final Set<Account> recent = new HashSet<>();

    private long sweepAt;

    Dialler(Bus bus, Engine engine) {
        this.bus = bus;
        this.engine = engine;
    }

    void start(Collection<Peer> known, List<Peer> towers) {
        known.forEach(peer -> stored.put(peer.account(), peer));
        for (Peer peer : known) {
            try {
                if (hasChannels(peer.account())) {
                    dial(peer, false);
                }
            } catch (IllegalArgumentException e) {
                // The address was for another bus. Refusing to start would leave every channel undefended.
                LOG.log(
                        System.Logger.Level.WARNING,
                        "cannot dial the stored address of " + peer.account() + ": " + e.getMessage());
            }
        }
        for (Peer tower : towers) {
            bus.connect(tower);
            dialled.put(tower.account(), true);
        }
    }

    void dial(Peer peer, boolean forGood) {
        bus.connect(peer);
        recent.add(peer.account());
        dialled.merge(peer.account(), forGood, Boolean::logicalOr);
        if (!peer.equals(stored.put(peer.account(), peer))) {
            engine.onAddresses(peer);
        }
    }

    void tick(long now) {
        if (now < sweepAt) {
            return;
        }
        sweepAt = now + SWEEP_MILLIS;
        Set<Account> offeredTo = engine.book().offers().stream()
                .map(offer -> offer.draft().acceptor())
                .collect(Collectors.toSet());
        for (Account peer : List.copyOf(dialled.keySet())) {
            if (!recent.contains(peer)
                    && !hasChannels(peer)
                    && !offeredTo.contains(peer)
                    && dialled.remove(peer, false)) {
                bus.forget(peer);
            }
        }
        recent.clear();
    }

    private boolean hasChannels(Account peer) {
        return !engine.book().channelsWith(peer).isEmpty();
    }
}
