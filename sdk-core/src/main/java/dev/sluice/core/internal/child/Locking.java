package dev.sluice.core.internal.child;

import dev.sluice.chain.Rules;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Lock;
import dev.sluice.model.Params;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which locks a ledger should add or release, and which of the peer's it may agree to. */
public final class Locking {
    private Locking() {}

    /** The operation that the child wants of this ledger now, if any. */
    public static @Nullable Op wanted(Step step, ChannelRecord child, ChannelRecord ledger) {
        if (ledger.isFrozen() || step.isPaused(child, Wait.LOCK_REFUSED)) {
            return null;
        }
        if (ledger.state().locks().indexOf(child.id) >= 0) {
            Funds shares = releasableShares(step, child, ledger);
            return shares == null ? null : new Op.ReleaseLock(child.id, shares);
        }
        // An intermediary's record begins with its left lock, so locks are added in path order.
        Side right = child.right;
        boolean needsLock =
                right != null && ledger.id.equals(right.ledger()) && !right.wasLocked() && !child.isEnding();
        return needsLock && right != null ? new Op.AddLock(child.id, child.params, right.fee()) : null;
    }

    /**
     * Checks the peer's lock, and returns the child's record as it will be once the lock is co-signed.
     *
     * @param joining the same, for earlier locks of the same proposal
     */
    public static ChannelRecord checkAdd(Step step, ChannelRecord ledger, Op.AddLock add, List<ChannelRecord> joining) {
        Checks.require(Ledgers.takesLocks(ledger), Reason.CLOSED, "the ledger channel takes no children");
        Checks.require(
                Checks.wellFormed(() -> step.scheme().channelId(add.params())).equals(add.child()),
                Reason.INVALID,
                "the lock's id does not match its params");
        ChannelRecord known = step.peek(add.child());
        ChannelRecord child = known != null ? known.copy() : asIntermediary(step, add, joining);
        Side left = Checks.present(child.left, Reason.INVALID, "the lock comes from the wrong side");
        Checks.require(
                !left.wasLocked() && !child.isEnding(), Reason.CLOSED, "the child is funded already, or was given up");
        Checks.require(
                left.neighbour().equals(ledger.peer()) && (left.ledger() == null || ledger.id.equals(left.ledger())),
                Reason.INVALID,
                "the lock is on the wrong ledger channel");
        Checks.require(left.fee().equals(add.fee()), Reason.INVALID, "the fee is not the quoted one");
        child.left = left.lockedIn(ledger.id);
        return child;
    }

    public static void checkRelease(Step step, ChannelRecord ledger, Op.ReleaseLock release) {
        ChannelRecord child = Checks.present(step.peek(release.child()), Reason.INVALID, "the child is unknown");
        Checks.require(
                release.shares().equals(releasableShares(step, child, ledger)),
                Reason.INVALID,
                "the child is not known to have ended with these balances");
    }

    /** Notes a lock of this party's own that has been co-signed. */
    public static void onAdded(Step step, ChannelRecord ledger, ChannelId childId) {
        ChannelRecord child = step.peek(childId);
        if (child != null && child.right != null) {
            Side locked = child.right.lockedIn(ledger.id);
            step.touch(child).right = locked;
        }
    }

    /** A refused lock ends the opening. A refused release is tried again, since the peer may just be behind. */
    public static void onRefused(Step step, Op op, RefusedException cause) {
        if (op instanceof Op.AddLock add) {
            ChannelRecord child = step.peek(add.child());
            if (child != null) {
                giveUp(step.touch(child), cause);
            }
        } else if (op instanceof Op.ReleaseLock release) {
            ChannelRecord child = step.peek(release.child());
            if (child != null) {
                step.pause(step.edit(child), Wait.LOCK_REFUSED);
            }
        }
    }

    static void giveUp(ChannelRecord child, RefusedException cause) {
        if (!child.isEnding()) {
            child.live.failure = cause;
        }
        child.closing = true;
    }

    private static @Nullable Funds releasableShares(Step step, ChannelRecord child, ChannelRecord ledger) {
        Funds balances = ChildRules.releasableAt(step, child);
        if (balances == null) {
            return null;
        }
        Lock lock = ledger.state().locks().list().get(ledger.state().locks().indexOf(child.id));
        return Rules.shares(ledger.params, lock.swapped(), child.params, balances);
    }

    private static ChannelRecord asIntermediary(Step step, Op.AddLock add, List<ChannelRecord> joining) {
        Params params = add.params();
        if (!(step.offer(params.key(0)) instanceof Negotiation.Brokered brokered) || brokered.onward() == null) {
            throw new RefusedException(Reason.TIMED_OUT, "the offer is unknown or has expired");
        }
        Draft draft = brokered.draft();
        Negotiation.Quote onward = Objects.requireNonNull(brokered.onward());
        int member = 2 + brokered.position();
        Checks.require(
                params.intermediaries().size() == draft.path().size()
                        && params.equals(Checks.wellFormed(() -> draft.params(params.intermediaries(), params.key(1))))
                        && params.key(member).equals(step.publicKey(brokered.keySeed()))
                        && params.intermediaries()
                                .subList(brokered.position() + 1, draft.path().size())
                                .equals(onward.keys()),
                Reason.INVALID,
                "the channel is not the one that was quoted");
        Lending.requireCapital(step, draft, brokered.leftNeighbour(), brokered.rightNeighbour(), joining);
        ChannelId rightLedger = Ledgers.choose(step, brokered.rightNeighbour(), draft, 0, onward.fee());
        ChannelRecord child = new ChannelRecord(
                add.child(), params, member, brokered.keySeed(), step.now + step.policy.childOpeningTimeout(), null);
        child.left = new Side(brokered.leftNeighbour(), null, Lending.sum(brokered.ownFee(), onward.fee()), false);
        child.right = new Side(brokered.rightNeighbour(), rightLedger, onward.fee(), false);
        return child;
    }
}
