package dev.sluice.node.wallet;

import dev.sluice.api.IncomingOffer;
import dev.sluice.model.Account;
import dev.sluice.node.config.Companions;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The accounts that one site expects offers from, and the offers that wait for it to join. */
final class Proposals {
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final int MOST = 16;
    private static final int ID_BYTES = 16;

    private final Map<Account, Instant> expected = new HashMap<>();
    private final Map<String, IncomingOffer> waiting = new LinkedHashMap<>();

    synchronized void expect(Account peer) {
        dropExpired();
        Refusal.require(
                expected.size() < MOST || expected.containsKey(peer), Reason.LIMIT, "a site expects at most 16 peers");
        expected.put(peer, Instant.now().plus(PATIENCE));
    }

    synchronized boolean expects(Account peer) {
        dropExpired();
        return expected.containsKey(peer);
    }

    /** Returns false if too many are waiting. */
    synchronized boolean add(IncomingOffer offer) {
        dropExpired();
        return waiting.size() < MOST && waiting.put(Companions.randomHex(ID_BYTES), offer) == null;
    }

    synchronized Map<String, IncomingOffer> list() {
        dropExpired();
        return new LinkedHashMap<>(waiting);
    }

    synchronized IncomingOffer take(String id) {
        IncomingOffer offer = waiting.remove(id);
        if (offer == null) {
            throw new Refusal(Reason.NOT_FOUND, "no such proposal is waiting for this site");
        }
        return offer;
    }

    private void dropExpired() {
        Instant now = Instant.now();
        expected.values().removeIf(now::isAfter);
        waiting.values().removeIf(offer -> now.isAfter(offer.expiry()));
    }
}
