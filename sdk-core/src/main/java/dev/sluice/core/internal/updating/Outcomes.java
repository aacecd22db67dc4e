package dev.sluice.core.internal.updating;

import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.child.Locking;
import dev.sluice.core.internal.record.Backlog;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Objection;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Proposal;
import dev.sluice.core.internal.record.Review;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Bytes;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What follows when a new state is co-signed, or the channel ends: who is told what, and what is tried again. */
public final class Outcomes {
    private Outcomes() {}

    /** The peer has signed this end's proposal or refusal. */
    static void ownAccepted(Step step, ChannelRecord channel, State state, Bytes ownSignature, Bytes peerSignature) {
        Proposal proposal = channel.proposal;
        adopt(step, channel, coSigned(channel, state, ownSignature, peerSignature));
        if (proposal != null && proposal.state().version() == state.version()) {
            proposal.entries().forEach(entry -> done(step, channel, entry, true, state.version()));
        } else if (proposal != null) {
            requeue(step, channel, proposal, null);
        }
    }

    /** This end has signed the peer's proposal, which supersedes its own. */
    static void peersAccepted(Step step, ChannelRecord channel, Incoming incoming, State state, Bytes ownSignature) {
        Proposal lost = channel.proposal;
        adopt(step, channel, coSigned(channel, state, ownSignature, incoming.signature()));
        incoming.ops().forEach(op -> done(step, channel, new Entry(op, Ticket.NONE), false, state.version()));
        if (lost != null) {
            requeue(step, channel, lost, incoming.objection());
        }
    }

    /** A co-signed state has turned up that this store has no memory of signing. */
    static void recovered(Step step, ChannelRecord channel, SignedState newer) {
        String why = "the store of channel " + channel.id
                + " was behind, as after restoring a backup: it has gone from version "
                + channel.state().version() + " to " + newer.state().version()
                + ", and the payments in between are unknown";
        Proposal proposal = channel.proposal;
        if (proposal != null) {
            proposal.entries().forEach(entry -> step.fail(entry.ticket(), unknowable(why)));
        }
        Ledgers.pokeChildren(step, channel);
        adopt(step, channel, newer);
        channel.highestSigned = newer.state().version();
        channel.certificates = newer.certificates().size() == channel.certificates.size()
                ? newer.certificates()
                : channel.certificates;
        channel.opened = true;
        step.emit(new Effect.Warn(why));
    }

    /** Resolves every doubt, now that the state that the channel ends with is known. */
    public static void ended(Step step, ChannelRecord channel, State outcome) {
        Proposal proposal = channel.proposal;
        channel.proposal = null;
        channel.refusal = null;
        if (proposal == null) {
            return;
        }
        boolean included = outcome.withStage(proposal.state().stage()).equals(proposal.state());
        SluiceException superseded = outcome.version() > channel.highestSigned
                ? unknowable("the channel ended with a later state, which may or may not include it")
                : new RefusedException(Reason.CLOSED, "the channel ended without it");
        for (Entry entry : proposal.entries()) {
            if (included) {
                done(step, channel, entry, true, outcome.version());
            } else {
                step.fail(entry.ticket(), superseded);
            }
        }
        // A child whose lock never came about has nothing more to wait for.
        proposal.state().locks().list().forEach(lock -> step.poke(lock.child()));
    }

    /** A doubt that this client has no means to resolve. */
    public static InDoubtException unknowable(String why) {
        return new InDoubtException(why, CompletableFuture.failedFuture(new SluiceException(why)));
    }

    static void dropReview(Step step, ChannelRecord channel, String why) {
        Review review = channel.live.review;
        if (review != null) {
            review.approvers().forEach(ticket -> step.fail(ticket, new RefusedException(Reason.DECLINED, why)));
            channel.live.review = null;
        }
    }

    private static SignedState coSigned(ChannelRecord channel, State state, Bytes own, Bytes peers) {
        return new SignedState(
                state, channel.member == 0 ? List.of(own, peers) : List.of(peers, own), channel.certificates);
    }

    private static void adopt(Step step, ChannelRecord channel, SignedState signed) {
        channel.signed = signed;
        channel.proposal = null;
        channel.refusal = null;
        channel.live.clearTimer(Wait.RESEND_UPDATE);
        dropReview(step, channel, "the channel has moved on");
    }

    private static void done(Step step, ChannelRecord channel, Entry entry, boolean proposedHere, long version) {
        Op op = entry.op();
        if (op instanceof Op.Pay pay) {
            long number = entry.ticket().paymentId() == null ? 0 : channel.namedPayments++;
            step.emit(new Effect.Paid(channel.id, entry.ticket(), pay, proposedHere, version, number));
        } else if (op instanceof Op.AddLock add && proposedHere) {
            Locking.onAdded(step, channel, add.child());
        } else if (op instanceof Op.ReleaseLock release) {
            step.poke(release.child());
        } else {
            step.reply(entry.ticket(), null);
        }
    }

    /** Calls go back to the front of the queue. The rest is derived anew, from the facts as they are then. */
    private static void requeue(Step step, ChannelRecord channel, Proposal lost, @Nullable Objection objection) {
        List<Entry> again = new ArrayList<>();
        for (int index = 0; index < lost.entries().size(); index++) {
            Entry entry = lost.entries().get(index);
            Op op = entry.op();
            if (objection != null && objection.version() == lost.state().version() && objection.index() == index) {
                refused(
                        step,
                        channel,
                        entry,
                        new RefusedException(objection.reason(), "the peer refused: " + objection.text()),
                        again);
            } else if (op instanceof Op.Pay || op instanceof Op.Move || op instanceof Op.Withdraw) {
                again.add(entry);
            } else if (op instanceof Op.AddLock add) {
                step.poke(add.child());
            }
        }
        channel.live.queue = Backlog.EMPTY.plusAll(again).plusAll(channel.live.queue.toList());
    }

    private static void refused(
            Step step, ChannelRecord channel, Entry entry, RefusedException cause, List<Entry> again) {
        Op op = entry.op();
        if (op instanceof Op.Move) {
            // The app allows the move, so a refusal is only another way to stall.
            again.add(entry);
            channel.disputing = true;
        } else if (op instanceof Op.Stop) {
            step.pause(channel, Wait.STOP_REFUSED);
        } else if (op instanceof Op.Credit) {
            step.pause(channel, Wait.CREDIT_REFUSED);
            channel.live.creditDeclined = cause.reason() != Reason.TIMED_OUT;
        } else {
            channel.live.lockWasRefused = op instanceof Op.AddLock;
            Locking.onRefused(step, op, cause);
            step.fail(entry.ticket(), cause);
        }
    }
}
