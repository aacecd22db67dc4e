package dev.sluice.node.session;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Terms;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.node.config.SessionConfig;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides what becomes of each offer and request: accepted by a setting, refused, or left for the user. */
final class Reception {
    private static final String FULL = "too much is waiting for an answer";

    private final Session session;
    private final List<Amount> hubDeposits;
    // Peers whose offers the hub has accepted, but whose channels the client may not list yet.
    private final Set<Account> beingFunded = new HashSet<>();

    Reception(Session session, List<Amount> hubDeposits) {
        this.session = session;
        this.hubDeposits = hubDeposits;
    }

    Session session() {
        return session;
    }

    void onOffer(IncomingOffer offer) {
        if (session.diverts(offer)) {
            return;
        }
        Terms terms = offer.terms();
        SessionConfig config = session.config();
        // A hub makes no moves, so it would lose whatever it put into an app channel.
        boolean forHub = config.intermediary().isPresent()
                && terms.kind() == Terms.Kind.LEDGER
                && terms.app().isEmpty();
        boolean known = session.contacts().find(offer.from()).isPresent() || session.hasChannelWith(offer.from());
        session.connect(offer.from());
        if (isFree(terms) && (forHub || config.acceptFreeOffers())) {
            offer.accept();
        } else if (forHub && reserveDeposit(offer, config.intermediary().get().fundedPeers())) {
            offer.accept().whenComplete((channel, failure) -> release(offer.from()));
        } else if (!known || (forHub && session.contacts().find(offer.from()).isEmpty())) {
            offer.refuse(forHub ? hubTerms() : "the proposer is not among this user's contacts");
        } else if (!session.offers().add(offer, offer.expiry())) {
            offer.refuse(FULL);
        }
    }

    void onPayment(IncomingPayment payment) {
        if (!session.payments().add(payment, payment.expiry())) {
            payment.refuse(FULL);
        }
    }

    private synchronized boolean reserveDeposit(IncomingOffer offer, int mostPeers) {
        boolean withinCaps = offer.terms().assets().stream()
                .map(offer.terms()::deposit)
                .allMatch(asked -> asked.isZero()
                        || hubDeposits.stream()
                                .anyMatch(cap -> cap.asset().equals(asked.asset()) && cap.compareTo(asked) >= 0));
        Set<Account> funded = session.client().channels().stream()
                .filter(channel -> channel.terms().kind() == Terms.Kind.LEDGER && !isFree(channel.terms()))
                .map(Channel::peer)
                .collect(Collectors.toCollection(() -> new HashSet<>(beingFunded)));
        return withinCaps
                && funded.size() < mostPeers
                && !funded.contains(offer.from())
                && beingFunded.add(offer.from());
    }

    private synchronized void release(Account peer) {
        beingFunded.remove(peer);
    }

    private String hubTerms() {
        return hubDeposits.isEmpty()
                ? "this hub makes no deposits"
                : "this hub deposits into one channel with each of a limited number of peers, and at most "
                        + hubDeposits.stream().map(Amount::toString).collect(Collectors.joining(" and "));
    }

    private static boolean isFree(Terms terms) {
        return terms.assets().stream().allMatch(asset -> terms.deposit(asset).isZero());
    }
}
