package dev.sluice.core.internal.engine;

import dev.sluice.chain.Call;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.dispute.Moves;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.opening.Funding;
import dev.sluice.core.internal.opening.Negotiations;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Agenda;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Book;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Oracle;
import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.core.internal.tower.Tower;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.error.ChainException;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns inputs into records to save and effects to release. Given the same inputs, it gives the same results. */
public final class Engine {
    private final Policy policy;
    private final Oracle oracle;
    private final Book book = new Book();
    private final Agenda agenda = new Agenda();
    private Batch batch = new Batch();

    public Engine(Policy policy, Oracle oracle) {
        this.policy = policy;
        this.oracle = oracle;
    }

    public Book book() {
        return book;
    }

    /** What has been produced since the last call. */
    public Batch takeBatch() {
        Batch taken = batch;
        batch = new Batch();
        return taken;
    }

    public int unreleasedEffects() {
        return batch.effects.size();
    }

    public boolean hasBatch() {
        return !batch.isEmpty();
    }

    /** Takes in what the store holds. Each record makes progress once the chain has reported it. */
    public void restore(long now, Batch stored) {
        Step step = new Step(policy, oracle, book, now);
        stored.channels.values().forEach(step::put);
        stored.budgets.values().forEach(step::put);
        stored.guards.values().forEach(step::put);
        step.commit(new Agenda(), new Batch());
    }

    public void onCommand(long now, Ticket ticket, Command command) {
        try {
            run(now, step -> Commands.handle(step, ticket, command));
        } catch (RuntimeException e) {
            run(
                    now,
                    step -> step.fail(
                            ticket,
                            e instanceof SluiceException known
                                    ? known
                                    : new SluiceException("the call failed: " + e, e)));
        }
    }

    public void onAddresses(Peer peer) {
        batch.peers.put(peer.account(), peer);
    }

    /** @throws RuntimeException if the message is nonsense; it has then changed nothing */
    public void onMessage(long now, Account from, Message message) {
        run(now, step -> Messages.handle(step, from, message));
    }

    public void onConnected(long now, Account peer) {
        book.connected(peer);
        run(now, step -> {
            for (ChannelId id : book.channelsWith(peer)) {
                ChannelRecord channel = Objects.requireNonNull(step.peek(id));
                if (channel.isEnd() && channel.peer().equals(peer)) {
                    Updates.greet(step, step.touch(channel));
                }
            }
            if (policy.towers().contains(peer)) {
                book.channels().forEach(channel -> step.poke(channel.id));
            }
            Negotiations.onConnected(step, peer);
            Tower.onConnected(step, peer);
        });
    }

    public void onDisconnected(Account peer) {
        book.disconnected(peer);
    }

    public void onTowerClient(long now, Account peer, boolean allowed) {
        book.setTowerAllows(peer, allowed);
        run(now, step -> Tower.onAllowed(step, peer));
    }

    public void onRecord(long now, ChannelId id, ChainView view) {
        run(now, step -> {
            ChannelRecord known = step.peek(id);
            if (known != null) {
                ChannelRecord channel = step.touch(known);
                Ledgers.pokeChildren(step, channel);
                channel.live.view = view;
                Ledgers.pokeChildren(step, channel);
                channel.sides().forEach(side -> step.poke(side.ledger()));
            }
            GuardRecord guard = book.guard(id);
            if (guard != null) {
                Tower.onRecord(step, guard, view);
            }
        });
    }

    public void onChainTime(long now, long chainTime) {
        book.sawChain(chainTime, now);
        agenda.chain.ring(chainTime, agenda.due::add);
    }

    public void onCallResult(long now, Effect.Submit submit, @Nullable ChainException failure) {
        Call call = submit.call();
        long blockedUntil = failure == null ? 0 : now + policy.retryInterval();
        run(now, step -> {
            GuardRecord guard = book.guard(submit.channel());
            ChannelRecord known = step.peek(submit.channel());
            if (submit.guarding() && guard != null) {
                step.put(guard.with(guard.view(), guard.submissions().block(call.getClass(), blockedUntil)));
                step.poke(Subject.guard(guard.id()));
            } else if (!submit.guarding() && known != null) {
                ChannelRecord channel = step.touch(known);
                channel.live.submissions = channel.live.submissions.block(call.getClass(), blockedUntil);
                if (call instanceof Call.Deposit) {
                    Funding.onDepositResult(channel, failure);
                } else if (call instanceof Call.Move move && failure == null) {
                    Moves.onForced(channel, move);
                }
            }
        });
    }

    /** Lets up to {@code most} records that are due make progress. */
    public void advance(long now, int most) {
        agenda.local.ring(now, agenda.due::add);
        for (int i = 0; i < most && !agenda.due.isEmpty(); i++) {
            Subject subject = agenda.due.iterator().next();
            agenda.due.remove(subject);
            try {
                run(now, step -> Progress.advance(step, subject));
            } catch (RuntimeException e) {
                // A wallet that is out of reach, for one, must not stop the other channels.
                run(now, step -> {
                    step.emit(new Effect.Warn(
                            "could not go on with " + subject.key().toHex() + ", and will try again: " + e));
                    step.wakeAt(subject, now + policy.retryInterval());
                });
            }
        }
    }

    /** The local time at which {@link #advance} next has work. */
    public long nextDue(long now) {
        return agenda.due.isEmpty() ? agenda.local.next() : now;
    }

    private void run(long now, Consumer<Step> work) {
        Step step = new Step(policy, oracle, book, now);
        work.accept(step);
        step.commit(agenda, batch);
    }
}
