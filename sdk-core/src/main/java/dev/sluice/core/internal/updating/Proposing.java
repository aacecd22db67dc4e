package dev.sluice.core.internal.updating;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Locking;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Backlog;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Proposal;
import dev.sluice.core.internal.record.Refusal;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.model.ChannelId;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns all that is waiting into one signed proposal. */
final class Proposing {
    private static final int MAX_CALLS = 1024;
    /** A lock carries its child's params, so more might not fit in a message. */
    private static final int MAX_LOCK_CHANGES = 32;

    private final Step step;
    private final ChannelRecord channel;
    private final List<Entry> entries = new ArrayList<>();
    private State state;

    private Proposing(Step step, ChannelRecord channel) {
        this.step = step;
        this.channel = channel;
        this.state = channel.state();
    }

    static boolean hasWork(ChannelRecord channel) {
        return !channel.live.queue.isEmpty()
                || !channel.live.childWork.isEmpty()
                || channel.closing
                || hasUncreditedDeposit(channel);
    }

    /** Proposes above version {@code seen}, and returns whether there was anything to propose. */
    static boolean propose(Step step, ChannelRecord channel, long seen) {
        Proposing next = new Proposing(step, channel);
        // The peer's user decides on a request, so it travels alone and holds nothing else up if it is refused.
        if (!next.addCalls()) {
            next.addLockChanges();
            next.addCredit();
            next.addStop();
        }
        if (!next.entries.isEmpty()) {
            State state = next.state.withVersion(UpdateRules.nextVersion(channel, seen));
            channel.highestSigned = state.version();
            channel.proposal =
                    new Proposal(state, step.sign(channel, new Statement.Agreement(state)), List.copyOf(next.entries));
            sendPending(step, channel);
        }
        return !next.entries.isEmpty();
    }

    /** Sends this end's highest signature that is not yet co-signed, if there is one. */
    static void sendPending(Step step, ChannelRecord channel) {
        long base = channel.state().version();
        Refusal refusal = channel.refusal;
        Proposal proposal = channel.proposal;
        Incoming pending;
        if (refusal != null) {
            pending = new Incoming(base, refusal.version(), List.of(), refusal.signature(), refusal.objection());
        } else if (proposal != null) {
            pending = new Incoming(
                    base,
                    proposal.state().version(),
                    proposal.entries().stream().map(Entry::op).toList(),
                    proposal.signature(),
                    null);
        } else {
            return;
        }
        step.send(channel.peer(), new Message.Propose(channel.id, pending));
        step.pause(channel, Wait.RESEND_UPDATE);
    }

    /** Returns whether it took a request. */
    private boolean addCalls() {
        List<Entry> waiting = channel.live.queue.toList();
        int taken = 0;
        boolean tookRequest = false;
        while (taken < waiting.size() && entries.size() < MAX_CALLS && !tookRequest) {
            Entry entry = waiting.get(taken);
            boolean isRequest = entry.op() instanceof Op.Pay pay && pay.isRequest();
            if (isRequest && !entries.isEmpty()) {
                break;
            }
            taken++;
            try {
                Budgeting.requireActive(step, channel);
                add(entry);
                tookRequest = isRequest;
            } catch (RefusedException e) {
                step.fail(entry.ticket(), e);
            }
        }
        channel.live.queue = Backlog.EMPTY.plusAll(waiting.subList(taken, waiting.size()));
        return tookRequest;
    }

    private void addLockChanges() {
        Map<ChannelId, Op> wanted = new LinkedHashMap<>();
        for (ChannelId id : channel.live.childWork) {
            ChannelRecord child = step.peek(id);
            Op op = child == null ? null : Locking.wanted(step, child, channel);
            if (op != null) {
                wanted.put(id, op);
            }
        }
        addEach(wanted, Op.ReleaseLock.class);
        // A customer can feed an intermediary locks that the next member refuses, each of which sinks its whole
        // proposal.
        if (entries.isEmpty() || !channel.live.lockWasRefused) {
            addEach(wanted, Op.AddLock.class);
        }
        channel.live.lockWasRefused = false;
        channel.live.childWork = List.copyOf(wanted.keySet());
    }

    /** Drops from {@code wanted} what does not fit the state. */
    private void addEach(Map<ChannelId, Op> wanted, Class<? extends Op> kind) {
        for (Op op : wanted.values().stream()
                .filter(kind::isInstance)
                .limit(MAX_LOCK_CHANGES)
                .toList()) {
            try {
                add(new Entry(op, Ticket.NONE));
            } catch (RefusedException e) {
                Locking.onRefused(step, op, e);
                wanted.values().remove(op);
            }
        }
    }

    private void addCredit() {
        ChainView view = channel.live.view;
        if (view != null && hasUncreditedDeposit(channel) && !step.isPaused(channel, Wait.CREDIT_REFUSED)) {
            try {
                add(new Entry(new Op.Credit(view.settled().deposited().ofEnd(channel.member)), Ticket.NONE));
            } catch (RefusedException e) {
                channel.live.creditDeclined = true;
            }
        }
    }

    private void addStop() {
        // A refused stop would hold up whatever shares its proposal, and in an app channel it may well be refused.
        boolean isLast = channel.live.queue.isEmpty() && (entries.isEmpty() || !channel.params.hasApp());
        if (channel.closing && isLast && state.locks().isEmpty() && !step.isPaused(channel, Wait.STOP_REFUSED)) {
            add(new Entry(new Op.Stop(), Ticket.NONE));
        }
    }

    private void add(Entry entry) {
        state = Operations.apply(step, channel.params, state, entry.op(), channel.member);
        entries.add(entry);
    }

    private static boolean hasUncreditedDeposit(ChannelRecord channel) {
        ChainView view = channel.live.view;
        return view != null
                && channel.isLedger()
                && channel.budget == null
                && !channel.live.creditDeclined
                && !channel.state().credited().covers(view.settled().deposited(), channel.member);
    }
}
