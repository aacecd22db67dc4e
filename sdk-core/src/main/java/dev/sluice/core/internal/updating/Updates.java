package dev.sluice.core.internal.updating;

import dev.sluice.chain.Evidence;
import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Backlog;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Proposal;
import dev.sluice.core.internal.record.Refusal;
import dev.sluice.core.internal.record.Review;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.ChainException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.List;
import java.util.Set;

/** The inputs of the update protocol, and its progress. */
public final class Updates {
    private static final int MAX_QUEUED = 16_384;

    private Updates() {}

    /** Queues a payment or a withdrawal for the next proposal. */
    public static void enqueue(Step step, ChannelRecord channel, Entry entry) {
        Budgeting.requireActive(step, channel);
        Checks.require(!channel.isEnding(), Reason.CLOSED, "the channel is closing or disputed");
        Checks.require(
                channel.live.queue.size() < MAX_QUEUED,
                Reason.LIMIT,
                "16,384 payments are queued on the channel already");
        channel.live.queue = channel.live.queue.plus(entry);
    }

    /** A call whose time is up fails if it is still queued, and is in doubt if it has been signed. */
    public static void expire(Step step, ChannelRecord channel, Set<Ticket> tickets) {
        String why = !channel.opened
                ? "the channel is not open yet"
                : !step.isConnected(channel.peer())
                        ? "the peer could not be reached"
                        : !step.seesChain(channel) ? "the chain could not be reached" : "the peer did not answer";
        Backlog rest = Backlog.EMPTY;
        for (Entry entry : channel.live.queue.toList()) {
            if (tickets.contains(entry.ticket())) {
                step.fail(entry.ticket(), new RefusedException(Reason.TIMED_OUT, "nothing was signed in time: " + why));
            } else {
                rest = rest.plus(entry);
            }
        }
        channel.live.queue = rest;
        if (channel.proposal != null) {
            channel.proposal.entries().stream()
                    .map(Entry::ticket)
                    .filter(tickets::contains)
                    .forEach(ticket -> step.emit(new Effect.Doubt(ticket)));
        }
    }

    public static void onPropose(Step step, ChannelRecord channel, Incoming proposal) {
        long newest = channel.state().version();
        long version = proposal.version();
        if (!UpdateRules.isPeersVersion(channel, version)) {
            return;
        }
        if (version == newest && !channel.signed.signatures().isEmpty()) {
            step.send(
                    channel.peer(),
                    new Message.Accept(
                            channel.id, newest, channel.signed.signatures().get(channel.member)));
        } else if (proposal.base() < newest) {
            sendSync(step, channel, false);
        } else if (proposal.base() > newest) {
            // The answer repeats the proposal, so asking each time would never end while the base cannot be adopted.
            if (!step.isPaused(channel, Wait.RESEND_SYNC)) {
                step.pause(channel, Wait.RESEND_SYNC);
                sendSync(step, channel, true);
            }
        } else if (!channel.opened) {
            // Holding it would let a stranger fill the heap for free.
            channel.live.missedProposal = true;
        } else if (UpdateRules.isAboveAllSigned(channel, version) && UpdateRules.isSmallJump(channel, version)) {
            Review current = channel.live.review;
            if (current == null || current.proposal().version() < version) {
                Outcomes.dropReview(step, channel, "the peer has replaced its proposal");
                channel.live.review =
                        new Review(proposal, step.now + step.policy.responseTimeout(), 0, false, List.of());
                channel.live.syncedOn = step.book.connection(channel.peer());
            }
        }
    }

    public static void onAccept(Step step, ChannelRecord channel, long version, Bytes signature) {
        Proposal proposal = channel.proposal;
        Refusal refusal = channel.refusal;
        State state;
        Bytes own;
        if (refusal != null && refusal.version() == version) {
            state = channel.state().withVersion(version);
            own = refusal.signature();
        } else if (proposal != null && proposal.state().version() == version) {
            state = proposal.state();
            own = proposal.signature();
        } else {
            return;
        }
        if (UpdateRules.isHighestSigned(channel, version)
                && UpdateRules.hasNotStopped(channel)
                && UpdateRules.chainAllowsUpdates(step, channel)
                && UpdateRules.isSignedByPeer(
                        step, channel, step.digest(channel, new Statement.Agreement(state)), signature)) {
            Outcomes.ownAccepted(step, channel, state, own, signature);
        }
    }

    public static void onSync(Step step, ChannelRecord channel, Message.Sync sync) {
        learn(step, channel, sync.signed());
        long theirs = sync.signed().state().version();
        if (theirs <= channel.state().version()) {
            channel.live.syncedOn = step.book.connection(channel.peer());
        }
        if (sync.wantsReply()) {
            greet(step, channel);
        }
    }

    /** Adopts a state that the peer or a tower shows, if it is co-signed and newer. */
    public static void learn(Step step, ChannelRecord channel, SignedState shown) {
        long version = shown.state().version();
        if (version <= channel.state().version() || shown.signatures().size() != 2) {
            return;
        }
        if (version <= channel.highestSigned) {
            onAccept(step, channel, version, shown.signatures().get(1 - channel.member));
            return;
        }
        try {
            Evidence.requireCoSigned(step.scheme(), channel.id, channel.params, shown);
        } catch (ChainException e) {
            return;
        }
        Outcomes.recovered(step, channel, shown);
    }

    /** Shows the peer the newest co-signed state and what is pending. */
    public static void greet(Step step, ChannelRecord channel) {
        sendSync(step, channel, false);
        Proposing.sendPending(step, channel);
    }

    public static void advance(Step step, ChannelRecord channel) {
        if (channel.live.review != null && UpdateRules.maySign(step, channel)) {
            Answering.answer(step, channel, channel.live.review);
        }
        if (channel.opened && channel.live.missedProposal) {
            channel.live.missedProposal = false;
            sendSync(step, channel, true);
        }
        boolean synced = channel.live.syncedOn == step.book.connection(channel.peer());
        boolean pending = channel.proposal != null || channel.refusal != null;
        if (synced
                && !pending
                && channel.live.review == null
                && Proposing.hasWork(channel)
                && UpdateRules.maySign(step, channel)) {
            Proposing.propose(step, channel, 0);
        } else if (step.isConnected(channel.peer()) && !channel.isFrozen()) {
            boolean needsSync = !synced && (Proposing.hasWork(channel) || !channel.opened);
            if ((pending || needsSync) && step.isTimeToRepeat(channel, Wait.RESEND_UPDATE)) {
                if (needsSync) {
                    sendSync(step, channel, true);
                }
                Proposing.sendPending(step, channel);
            }
        }
    }

    /** Fails what can no longer be proposed. */
    public static void refuseQueued(Step step, ChannelRecord channel) {
        if (!channel.live.queue.isEmpty()) {
            RefusedException closed = new RefusedException(Reason.CLOSED, "the channel is closing or disputed");
            channel.live.queue.toList().forEach(entry -> step.fail(entry.ticket(), closed));
            channel.live.queue = Backlog.EMPTY;
        }
        Outcomes.dropReview(step, channel, "the channel is closing or disputed");
    }

    private static void sendSync(Step step, ChannelRecord channel, boolean wantsReply) {
        step.send(channel.peer(), new Message.Sync(channel.id, channel.signed, wantsReply));
    }
}
