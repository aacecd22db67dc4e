package dev.sluice.node.wallet;

import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Channel;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.node.session.Session;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One approved origin's part of one user's wallet. Its budget has the origin as its name, and marks its channels. */
final class Site {
    private static final int MAX_CHANNELS = 16;
    private static final int OPENINGS_AT_ONCE = 4;
    private static final int OPENINGS_PER_MINUTE = 60;

    private final Session session;
    private final String origin;
    private final Allowance allowance = Allowance.forCalls();
    private final Allowance openings =
            new Allowance("openings", OPENINGS_AT_ONCE, OPENINGS_PER_MINUTE, Duration.ofMinutes(1));
    private final Proposals proposals = new Proposals();
    private final Dialling dialling;

    Site(Session session, String origin) {
        this.session = session;
        this.origin = origin;
        this.dialling = new Dialling(Origins.isLocal(origin));
    }

    Session session() {
        return session;
    }

    String origin() {
        return origin;
    }

    Allowance allowance() {
        return allowance;
    }

    Proposals proposals() {
        return proposals;
    }

    Dialling dialling() {
        return dialling;
    }

    /** What a further channel is opened under, if the site may have one. */
    Allowance openings() {
        requireActiveBudget();
        Refusal.require(channels().size() < MAX_CHANNELS, Reason.LIMIT, "a site has at most 16 channels; close one");
        return openings;
    }

    Optional<BudgetStatus> budget() {
        return session.client().budgets().find(origin);
    }

    boolean hasActiveBudget() {
        return budget().filter(BudgetStatus::isActive).isPresent();
    }

    void requireActiveBudget() {
        Refusal.require(hasActiveBudget(), Reason.OVER_BUDGET, "this site has no active budget");
    }

    List<Channel> channels() {
        return session.client().channels().stream().filter(this::owns).toList();
    }

    /** Another's channel and one that does not exist are refused alike. */
    Channel channel(String id) {
        return session.client()
                .channel(ChannelId.parse(id))
                .filter(this::owns)
                .orElseThrow(() -> new Refusal(Reason.NOT_FOUND, "this site has no such channel"));
    }

    /** Whether the user, or another site, has dealings with this account. */
    boolean isKnownElsewhere(Account peer) {
        return session.contacts().find(peer).isPresent()
                || session.client().channels().stream()
                        .anyMatch(channel -> channel.peer().equals(peer) && !owns(channel));
    }

    private boolean owns(Channel channel) {
        return channel.budget().filter(origin::equals).isPresent();
    }
}
