package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.StoreException;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.Reverts;
import dev.sluice.ethereum.internal.rpc.RpcException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** Makes a job's next transaction: tries it on the node, prices it, and gives it a nonce. */
final class Launcher {
    private final Outbox outbox;
    private final Tuning tuning;
    private final Warnings warnings;

    Launcher(Outbox outbox, Tuning tuning, Warnings warnings) {
        this.outbox = outbox;
        this.tuning = tuning;
        this.warnings = warnings;
    }

    /** Leaves the job with a slot, or failed. An {@link RpcException} leaves it to be tried again. */
    void launch(Round round, Job job) {
        Slot slot;
        try {
            slot = outbox.put(round, outbox.freeNonce(), draft(round, job), job.deadline);
        } catch (ChainException e) {
            refuse(job, e);
            return;
        } catch (StoreException e) {
            job.giveUp("the transaction is not sent, because it cannot be saved: " + e.getMessage());
            return;
        }
        job.slot = slot;
        outbox.offer(round, slot);
    }

    static String inUnits(BigInteger wei, int decimals) {
        return new BigDecimal(wei, decimals)
                .round(new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
    }

    private Draft draft(Round round, Job job) {
        try {
            Intent.Step step = job.intent.plan().apply(round);
            if (step.message().value().compareTo(round.balance()) > 0) {
                throw cannotPay(round, job, step.message().value());
            }
            long gas = round.gasFor(step.message());
            return priced(round, job, new Draft(job.intent.key(), step.last(), step.message(), gas, round.market()));
        } catch (RpcException e) {
            if (e.kind() == RpcException.Kind.REVERTED) {
                throw Reverts.explain(e.revertData());
            }
            if (e.kind() == RpcException.Kind.NO_FUNDS) {
                throw new ChainException(Reason.INSUFFICIENT_FUNDS, "the account cannot pay: " + e.getMessage());
            }
            throw e;
        }
    }

    private Draft priced(Round round, Job job, Draft draft) {
        // A call with a deadline may count on money that waiting calls hold, since it gets them cancelled.
        BigInteger spendable = outbox.pending().stream()
                .filter(slot -> !job.isUrgent() && !slot.isAbandoned())
                .map(slot -> slot.draft().cost())
                .reduce(round.balance(), BigInteger::subtract);
        BigInteger price = round.goingPrice();
        BigInteger affordable = draft.affordable(spendable);
        if (affordable.compareTo(price.min(tuning.maxFee())) < 0) {
            throw cannotPay(round, job, draft.cost());
        }
        BigInteger replaceable = Fees.replaceable(tuning.maxFee());
        if (price.compareTo(replaceable) <= 0) {
            return draft.withFees(draft.fees().atMost(replaceable.min(affordable)));
        }
        String tooDear = "gas costs " + inUnits(price, 9) + " gwei, which is near or above \"max-fee-gwei\" ("
                + inUnits(tuning.maxFee(), 9) + ")";
        warnings.raise("cap", tooDear);
        if (!job.isUrgent()) {
            throw new ChainException(Reason.UNAVAILABLE, tooDear);
        }
        return draft.withFees(draft.fees().under(tuning.maxFee().min(affordable), true));
    }

    private ChainException cannotPay(Round round, Job job, BigInteger cost) {
        String message = "the account has " + inUnits(round.balance(), 18) + " "
                + tuning.network().coin() + ", and a transaction needs up to " + inUnits(cost, 18)
                + (outbox.pending().isEmpty() ? "" : " on top of those that wait");
        if (job.isUrgent()) {
            warnings.raise("broke", "a deadline will be missed unless the account is funded: " + message);
        }
        return new ChainException(Reason.INSUFFICIENT_FUNDS, message);
    }

    /** A refusal promises that the call will never take effect, which needs every earlier try to be final. */
    private void refuse(Job job, ChainException refusal) {
        if (job.inDoubt || outbox.all().stream().anyMatch(slot -> slot.mayComplete(job.intent.key()))) {
            job.giveUp("the call is refused now (" + refusal.getMessage() + "), but an earlier try is not final yet");
        } else {
            job.result.completeExceptionally(refusal);
        }
    }
}
