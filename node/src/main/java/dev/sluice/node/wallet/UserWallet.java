package dev.sluice.node.wallet;

import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Terms;
import dev.sluice.node.config.Companions;
import dev.sluice.node.session.Session;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the wallet keeps for one open session. */
final class UserWallet {
    private final Session session;
    private final SiteKeys keys;
    private final Grants grants;
    private final Activity activity;
    private final Allowance allowance = Allowance.forCalls();
    private final Map<String, Site> sites = new ConcurrentHashMap<>();

    UserWallet(Session session) {
        this.session = session;
        activity = new Activity(session);
        keys = new SiteKeys(Companions.of(session.user().file(), ".sites"), activity::onWarning);
        grants = new Grants(session.client().budgets(), keys);
        session.client().addListener(activity);
        session.divertOffers(this::passToSite);
    }

    Session session() {
        return session;
    }

    SiteKeys keys() {
        return keys;
    }

    Grants grants() {
        return grants;
    }

    Activity activity() {
        return activity;
    }

    Allowance allowance() {
        return allowance;
    }

    Site site(String origin) {
        return sites.computeIfAbsent(origin, unused -> new Site(session, origin));
    }

    /**
     * An offer does not say which site it is for, and any site can claim to expect any account. So a site gets it only
     * if nobody else could be meant: not the user, through a contact or a channel, and not another site.
     */
    private boolean passToSite(IncomingOffer offer) {
        List<Site> expecting = sites.values().stream()
                .filter(site -> site.hasActiveBudget() && site.proposals().expects(offer.from()))
                .toList();
        return expecting.size() == 1
                && offer.terms().kind() == Terms.Kind.VIRTUAL
                && !expecting.get(0).isKnownElsewhere(offer.from())
                && expecting.get(0).proposals().add(offer);
    }
}
