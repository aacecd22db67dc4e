package dev.sluice.core.internal.step;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One step's view of the records. It collects new records and effects, and changes nothing until {@link #commit}, so
 * a step that throws leaves no trace.
 */
public final class Step {
    private record Wake(Subject subject, long time, boolean onChain) {}

    public final Policy policy;
    public final Book book;
    /** The local time, in Unix milliseconds. */
    public final long now;

    private final Oracle oracle;
    private final Map<ChannelId, ChannelRecord> channels = new LinkedHashMap<>(4);
    private final Map<Bytes, Optional<Negotiation>> offers = new LinkedHashMap<>(2);
    private final Map<String, BudgetRecord> budgets = new LinkedHashMap<>(2);
    private final List<GuardRecord> guards = new ArrayList<>();
    private final List<Effect> effects = new ArrayList<>();
    private final List<Subject> pokes = new ArrayList<>();
    private final List<Wake> wakes = new ArrayList<>();

    public Step(Policy policy, Oracle oracle, Book book, long now) {
        this.policy = policy;
        this.oracle = oracle;
        this.book = book;
        this.now = now;
    }

    /** A channel that is not closed, to read only. */
    public @Nullable ChannelRecord peek(@Nullable ChannelId id) {
        ChannelRecord channel = channels.get(id);
        channel = channel != null ? channel : book.channels.get(id);
        return channel == null || channel.closed ? null : channel;
    }

    /** This step's own copy of a channel. */
    public ChannelRecord edit(ChannelRecord channel) {
        return channels.computeIfAbsent(channel.id, id -> channel.copy());
    }

    /** This step's own copy of a channel, which is then due for progress. */
    public ChannelRecord touch(ChannelRecord channel) {
        poke(channel.id);
        return edit(channel);
    }

    /** Adds a new channel, or replaces one with a copy. */
    public void put(ChannelRecord channel) {
        GuardRecord guard = book.guard(channel.id);
        if (guard != null) {
            // The backend is watching it already, and will not report it again.
            channel.live.view = guard.view();
        }
        channels.put(channel.id, channel);
        poke(channel.id);
    }

    public @Nullable Negotiation offer(Bytes offerId) {
        Optional<Negotiation> changed = offers.get(offerId);
        return changed != null ? changed.orElse(null) : book.offers.get(offerId);
    }

    public void put(Negotiation offer) {
        offers.put(offer.draft().offerId(), Optional.of(offer));
    }

    public void dropOffer(Bytes offerId) {
        offers.put(offerId, Optional.empty());
    }

    public @Nullable BudgetRecord budget(String name) {
        return budgets.containsKey(name) ? budgets.get(name) : book.budget(name);
    }

    public void put(BudgetRecord budget) {
        budgets.put(budget.name(), budget);
    }

    public void put(GuardRecord guard) {
        guards.add(guard);
    }

    public void poke(@Nullable ChannelId id) {
        if (id != null) {
            poke(Subject.channel(id));
        }
    }

    public void poke(Subject subject) {
        pokes.add(subject);
    }

    public void emit(Effect effect) {
        effects.add(effect);
    }

    /** Sends if there is a connection. Whatever matters is sent again on the next one. */
    public void send(Account peer, Message message) {
        if (isConnected(peer)) {
            emit(new Effect.Send(peer, message));
        }
    }

    public void reply(Ticket ticket, @Nullable Object result) {
        if (!ticket.equals(Ticket.NONE)) {
            emit(new Effect.Reply(ticket, result));
        }
    }

    public void fail(Ticket ticket, SluiceException cause) {
        if (!ticket.equals(Ticket.NONE)) {
            emit(new Effect.Fail(ticket, cause));
        }
    }

    public boolean isConnected(Account peer) {
        return book.connection(peer) != 0;
    }

    public Scheme scheme() {
        return oracle.scheme();
    }

    public Bytes randomSeed() {
        return oracle.randomSeed();
    }

    public Bytes publicKey(Bytes keySeed) {
        return oracle.channelKey(keySeed).publicKey();
    }

    public boolean isArchived(ChannelId id) {
        return oracle.isArchived(id);
    }

    public Bytes digest(ChannelRecord channel, Statement statement) {
        return scheme().digest(channel.id, statement);
    }

    public Bytes sign(ChannelRecord channel, Bytes digest) {
        return oracle.channelKey(channel.keySeed).sign(digest);
    }

    public Bytes sign(ChannelRecord channel, Statement statement) {
        return sign(channel, digest(channel, statement));
    }

    public boolean isSignedBy(ChannelRecord channel, int member, Bytes digest, Bytes signature) {
        return scheme().verify(channel.params.key(member), digest, signature);
    }

    public long chainTime() {
        return book.chainTime();
    }

    /** Whether the chain was seen so recently that a dispute missed since then could still be answered. */
    public boolean seesChain(long challengeSeconds) {
        return now - book.chainSeenAt() <= challengeSeconds * 1000 / 2;
    }

    /** Whether the view of this channel is up to date. If it is not, the channel is woken when the chain is next seen. */
    public boolean seesChain(ChannelRecord channel) {
        boolean upToDate = channel.live.view != null && seesChain(channel.params.challengeSeconds());
        if (!upToDate) {
            wakeAtChainTime(Subject.channel(channel.id), 0);
        }
        return upToDate;
    }

    /**
     * Whether a restored channel's towers have said what they hold, which may be newer than the store. A tower that is
     * down must not stop payments, so it gets a third of the response time-out.
     */
    public boolean hasHeardTowers(ChannelRecord channel) {
        if (channel.live.awaitsTowers) {
            boolean allAnswered = policy.towers().stream()
                    .map(channel.live.towers::get)
                    .allMatch(link -> link != null && (link.confirmed() >= 0 || link.refused()));
            channel.live.awaitsTowers = !allAnswered && !hasWaited(channel, Wait.TOWERS, policy.responseTimeout() / 3);
        }
        return !channel.live.awaitsTowers;
    }

    public void wakeAt(Subject subject, long time) {
        wakes.add(new Wake(subject, time, false));
    }

    public void wakeAtChainTime(Subject subject, long time) {
        wakes.add(new Wake(subject, time, true));
    }

    /** Whether this local time has come. If not, the channel is woken then. */
    public boolean hasCome(ChannelRecord channel, long time) {
        if (now < time) {
            wakeAt(Subject.channel(channel.id), time);
        }
        return now >= time;
    }

    /** Whether this chain time has come. If not, the channel is woken then. */
    public boolean hasComeOnChain(ChannelRecord channel, long time) {
        if (chainTime() < time) {
            wakeAtChainTime(Subject.channel(channel.id), time);
        }
        return chainTime() >= time;
    }

    /** Starts the timer if it is not running, and says whether it has run out. */
    public boolean hasWaited(ChannelRecord channel, Wait wait, long millis) {
        if (channel.live.timer(wait) == 0) {
            channel.live.setTimer(wait, now + millis);
        }
        return hasCome(channel, channel.live.timer(wait));
    }

    /** True once in each retry interval, beginning one interval after the first call. */
    public boolean isTimeToRepeat(ChannelRecord channel, Wait wait) {
        boolean due = hasWaited(channel, wait, policy.retryInterval());
        if (due) {
            pause(channel, wait);
        }
        return due;
    }

    /** Sets the timer to one retry interval. */
    public void pause(ChannelRecord channel, Wait wait) {
        channel.live.setTimer(wait, now + policy.retryInterval());
        wakeAt(Subject.channel(channel.id), now + policy.retryInterval());
    }

    public boolean isPaused(ChannelRecord channel, Wait wait) {
        return !hasCome(channel, channel.live.timer(wait));
    }

    /** Hands a call to the backend, unless one of its kind is under way or has just failed. */
    public void submit(ChannelRecord channel, Class<? extends Call> kind, long deadline, Supplier<Call> call) {
        long blockedUntil = channel.live.submissions.blockedUntil(kind);
        if (blockedUntil != Long.MAX_VALUE && hasCome(channel, blockedUntil)) {
            channel.live.submissions = channel.live.submissions.block(kind, Long.MAX_VALUE);
            emit(new Effect.Submit(channel.id, call.get(), deadline, false));
        }
    }

    /** Makes this step's results the client's, to be saved with the batch. */
    public void commit(Agenda agenda, Batch batch) {
        agenda.due.addAll(pokes);
        for (Wake wake : wakes) {
            (wake.onChain() ? agenda.chain : agenda.local).set(wake.subject(), wake.time());
        }
        for (ChannelRecord channel : channels.values()) {
            book.put(channel);
            batch.channels.put(channel.id, channel);
            if (channel.closed) {
                agenda.drop(Subject.channel(channel.id));
            }
        }
        offers.forEach((offerId, offer) -> offer.ifPresentOrElse(present -> book.offers.put(offerId, present), () -> {
            book.offers.remove(offerId);
            agenda.drop(Subject.offer(offerId));
        }));
        for (GuardRecord guard : guards) {
            book.put(guard);
            batch.guards.put(guard.id(), guard);
        }
        book.budgets.putAll(budgets);
        batch.budgets.putAll(budgets);
        batch.effects.addAll(effects);
    }
}
