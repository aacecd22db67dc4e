package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import dev.sluice.error.SluiceException;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.Reverts;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.List;

/** Looks after transactions that wait for a block: offers them again, raises their fees, or cancels them. */
final class Shepherd {
    private static final int PATIENCE_BLOCKS = 3;
    private static final int OVERDUE_TIMES_TO_RAISE = 4;

    private final Rpc rpc;
    private final Outbox outbox;
    private final Bytes account;
    private final Tuning tuning;
    private final Warnings warnings;

    Shepherd(Rpc rpc, Outbox outbox, Bytes account, Tuning tuning, Warnings warnings) {
        this.rpc = rpc;
        this.outbox = outbox;
        this.account = account;
        this.tuning = tuning;
        this.warnings = warnings;
    }

    void tend(Round round) {
        List<Slot> pending = outbox.pending();
        for (int i = 0; i < pending.size(); i++) {
            // A transaction cannot get in before those with lower nonces, so they share its deadline.
            long deadline = pending.subList(i, pending.size()).stream()
                    .mapToLong(slot -> slot.deadline)
                    .min()
                    .orElseThrow();
            Slot slot = pending.get(i);
            try {
                tend(round, slot, deadline, i < pending.size() - 1);
            } catch (SluiceException e) {
                warnings.raise("replace", "a waiting transaction cannot be replaced: " + e.getMessage());
            }
            if (!slot.offered) {
                outbox.offer(round, slot);
            }
            if (slot.refusal != null && slot.isUrgent()) {
                warnings.raise("refused", "a transaction with a deadline was refused: " + slot.refusal.getMessage());
            }
        }
    }

    private void tend(Round round, Slot slot, long deadline, boolean othersWait) {
        if (slot.isUrgent() && cheapen(round, slot)) {
            return;
        }
        boolean overdue = isOverdue(round, slot, deadline);
        boolean inTheWay =
                (slot.isAbandoned() && othersWait) || (overdue && deadline < slot.deadline && !slot.isUrgent());
        if (!slot.draft().isFiller() && (inTheWay || isPointless(round, slot))) {
            Draft filler = filler(round, slot.draft().fees().raised().atLeast(round.market()));
            if (replace(round, slot, filler, inTheWay ? deadline : Long.MAX_VALUE, true)) {
                return;
            }
        }
        if (overdue) {
            fillGapBelow(round, slot, deadline);
            reprice(round, slot, deadline);
        }
    }

    /**
     * Lowers an offer that the account no longer covers, as when a deposit got in first. Nodes keep no such transaction,
     * so the new one need not outbid it.
     */
    private boolean cheapen(Round round, Slot slot) {
        if (slot.refusal == null || slot.refusal.kind() != RpcException.Kind.NO_FUNDS) {
            return false;
        }
        Draft draft = slot.draft();
        BigInteger affordable = draft.affordable(round.balance());
        if (affordable.signum() == 0 || affordable.compareTo(draft.fees().max()) >= 0) {
            return false;
        }
        outbox.put(round, slot.nonce, draft.withFees(draft.fees().atMost(affordable)), slot.deadline);
        return true;
    }

    private boolean isOverdue(Round round, Slot slot, long deadline) {
        if (deadline != Long.MAX_VALUE
                && round.head.number() > slot.pricedAtBlock
                && slot.draft().fees().max().compareTo(round.baseFee()) < 0) {
            return true;
        }
        long blockSeconds = tuning.network().blockSeconds();
        long patience = Math.max(blockSeconds, Math.min(PATIENCE_BLOCKS * blockSeconds, (deadline - round.now()) / 8));
        return round.now() - slot.pricedAt >= patience;
    }

    /** Whether the call would revert by now, as when the peer has made the same one. */
    private boolean isPointless(Round round, Slot slot) {
        if (slot.checkedAt.equals(round.head.hash())) {
            return false;
        }
        try {
            round.node().simulate(account, slot.draft().message(), round.block());
        } catch (RpcException e) {
            if (!e.isAnswer()) {
                throw e;
            }
            // The block that takes it will be later than the one it was tried on.
            if (e.kind() == RpcException.Kind.REVERTED
                    && Reverts.explain(e.revertData()).reason() != ChainException.Reason.TOO_EARLY) {
                return true;
            }
        }
        slot.checkedAt = round.head.hash();
        return false;
    }

    private void reprice(Round round, Slot slot, long deadline) {
        boolean urgent = deadline != Long.MAX_VALUE;
        boolean near = deadline - round.now() < tuning.shortestPeriod().toSeconds() / 4;
        Fees offer = slot.draft().fees();
        boolean outbid = offer.max().compareTo(round.goingPrice()) < 0
                || offer.tip().compareTo(round.market().tip()) < 0
                || (slot.refusal != null && slot.refusal.kind() == RpcException.Kind.UNDERPRICED);
        // A node may sit on a transaction for reasons that it does not give, and only a new one gets a new hearing.
        boolean stale = ++slot.timesOverdue % OVERDUE_TIMES_TO_RAISE == 0 && !slot.isAbandoned();
        if (urgent || outbid || stale) {
            Draft higher = slot.draft().withFees((near ? offer.doubled() : offer.raised()).atLeast(round.market()));
            boolean lastChance =
                    near || (urgent && round.goingPrice().compareTo(Fees.replaceable(tuning.maxFee())) > 0);
            // Only a filler takes on the deadline of those behind it: any other call is cancelled instead.
            long own = slot.draft().isFiller() ? deadline : slot.deadline;
            if (!replace(round, slot, higher, own, lastChance) && (outbid || near)) {
                warnings.raise(
                        "cap",
                        "a transaction waits for a block, and \"max-fee-gwei\" or the account's balance keeps its"
                                + " fee from rising");
            }
        }
        slot.pricedAt = round.now();
        slot.pricedAtBlock = round.head.number();
        // Nodes drop transactions, and one may keep a transaction without passing it on.
        outbox.offer(round, slot);
        if (urgent) {
            rpc.tellOthers(round.node(), node -> node.send(slot.signed.raw()));
        }
    }

    private boolean replace(Round round, Slot slot, Draft draft, long deadline, boolean lastChance) {
        Fees fees = draft.fees().under(tuning.maxFee().min(draft.affordable(round.balance())), lastChance);
        if (!fees.replaces(slot.draft().fees())) {
            return false;
        }
        outbox.put(round, slot.nonce, draft.withFees(fees), deadline);
        return true;
    }

    /** A gap opens when a reorganisation drops a transaction that another program sent from this account. */
    private void fillGapBelow(Round round, Slot slot, long deadline) {
        long free = outbox.freeNonce();
        if (free < slot.nonce && outbox.all().stream().noneMatch(other -> other.nonce == free)) {
            Draft filler = filler(round, round.market().under(tuning.maxFee(), false));
            outbox.offer(round, outbox.put(round, free, filler, deadline));
        }
    }

    private Draft filler(Round round, Fees fees) {
        Message nothing = new Message(account, BigInteger.ZERO, Bytes.EMPTY);
        return new Draft(Bytes.EMPTY, false, nothing, round.gasFor(nothing), fees);
    }
}
