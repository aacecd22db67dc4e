package dev.sluice.core.internal.closing;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.ChildRules;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.updating.Outcomes;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Lock;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.List;
import java.util.stream.IntStream;

/** Gives a close its time, and ends a record once no money depends on it. */
public final class Closing {
    private Closing() {}

    /** Goes to the chain when the other members have had long enough. */
    public static void losePatience(Step step, ChannelRecord channel) {
        // A ledger's final state is on its way to the chain in any case.
        boolean waitsForOthers =
                channel.isEnding() && !channel.isOnChain() && !(channel.isLedger() && channel.allSignedFinal() != null);
        if (waitsForOthers
                && channel.live.view != null
                && step.hasWaited(channel, Wait.CLOSE, step.policy.disputeAfter())) {
            channel.disputing = true;
        }
    }

    public static void finishIfDone(Step step, ChannelRecord channel) {
        ChainView view = channel.live.view;
        if (view == null) {
            return;
        }
        if (view.isConcluded()) {
            Outcomes.ended(step, channel, view.settled().state());
        }
        if (channel.isLedger()
                ? isPaidOut(step, channel, view) || isAbandonedEmpty(channel, view)
                : isBackInLedgers(step, channel, view)) {
            State outcome = view.isConcluded()
                    ? view.settled().state()
                    : channel.evidence().state();
            Outcomes.ended(step, channel, outcome);
            Updates.refuseQueued(step, channel);
            channel.signed = SignedState.unsigned(outcome);
            channel.closed = true;
            Budgeting.settle(step, channel);
            step.policy.towers().forEach(tower -> step.send(tower, new Message.Unguard(channel.id)));
            channel.forcedMoves.forEach(move -> step.fail(
                    move.ticket(),
                    new RefusedException(RefusedException.Reason.CLOSED, "the channel ended without the move")));
        }
    }

    /** A lock of a child that this store does not know, as after an old backup, is paid when the peer claims it. */
    private static boolean isPaidOut(Step step, ChannelRecord ledger, ChainView view) {
        List<Lock> locks = view.settled().state().locks().list();
        return view.isConcluded()
                && IntStream.range(0, locks.size())
                        .allMatch(i -> view.settled().paidLocks().testBit(i)
                                || step.peek(locks.get(i).child()) == null);
    }

    private static boolean isAbandonedEmpty(ChannelRecord ledger, ChainView view) {
        return !ledger.opened
                && ledger.finalState != null
                && ledger.depositTarget == null
                && view.latest().deposited().isZero(ledger.member)
                && view.settled().deposited().isZero(ledger.member);
    }

    private static boolean isBackInLedgers(Step step, ChannelRecord child, ChainView view) {
        return (child.opened || child.finalState != null || view.isConcluded())
                && ChildRules.isReleasedEverywhere(step, child);
    }
}
