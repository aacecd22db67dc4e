package dev.sluice.core.internal.child;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import java.util.stream.Stream;

/** Keeps a child and its ledgers in step, from the first lock until the money is back. */
public final class Children {
    private Children() {}

    /** Decides whether the child must end: its loan is over, or one of its ledgers is ending. */
    public static void followLedgers(Step step, ChannelRecord child) {
        if (child.params.loanEnd() != 0 && step.hasComeOnChain(child, child.params.loanEnd())) {
            child.closing = true;
        }
        for (Side side : child.sides()) {
            ChannelRecord ledger = step.peek(side.ledger());
            if (side.ledger() != null
                    && (ledger == null || ledger.isEnding())
                    && (!child.opened || Ledgers.mayHoldLock(ledger, child.id))) {
                Locking.giveUp(child, new RefusedException(Reason.CLOSED, "the ledger channel is closing"));
                // A ledger on chain pays a lock only for a child that has concluded there.
                if (ledger != null
                        && ledger.live.view != null
                        && !ledger.live.view.isUndisputed()
                        && Ledgers.mayHoldLock(ledger, child.id)) {
                    child.disputing = true;
                }
            }
        }
        if (!child.isEnd() && child.closing && !child.isFrozen() && !step.isPaused(child, Wait.RESEND_CLOSE_REQUEST)) {
            step.pause(child, Wait.RESEND_CLOSE_REQUEST);
            child.contacts().forEach(neighbour -> step.send(neighbour, new Message.CloseRequest(child.id)));
        }
    }

    /** A game is not given up on request: the intermediary can still end it by dispute, where moves can be forced. */
    public static void onCloseRequest(ChannelRecord child) {
        if (!child.params.intermediaries().isEmpty() && !child.params.hasApp()) {
            child.closing = true;
        }
    }

    /** Asks each ledger for the lock or release that is due, and disputes a ledger whose peer will not release. */
    public static void driveLedgers(Step step, ChannelRecord child) {
        boolean concluded = child.live.view != null && child.live.view.isConcluded();
        for (Side side : child.sides()) {
            ChannelRecord ledger = step.peek(side.ledger());
            if (ledger == null) {
                continue;
            }
            if (Locking.wanted(step, child, ledger) != null && !ledger.live.childWork.contains(child.id)) {
                step.touch(ledger).live.childWork = Stream.concat(ledger.live.childWork.stream(), Stream.of(child.id))
                        .toList();
            }
            if (concluded
                    && !ledger.isOnChain()
                    && Ledgers.mayHoldLock(ledger, child.id)
                    && step.hasWaited(child, Wait.RELEASE, step.policy.disputeAfter())) {
                step.touch(ledger).disputing = true;
            }
        }
    }
}
