package dev.sluice.chain;

import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import java.math.BigInteger;

/**
 * What an adjudicator knows of one channel.
 *
 * @param phase where the channel stands
 * @param state the state that stands: the opening one, the last one withdrawn from, the registered one, the one after
 *     the last forced move, or the outcome
 * @param deadline while disputed: the chain time at which refutation ends or, after a forced move, at which moves
 *     end; otherwise 0
 * @param moves while disputed, the forced moves so far; otherwise 0
 * @param deposited the total that was deposited for each end
 * @param withdrawn the total that each end took out by partial withdrawals
 * @param paidLocks bit {@code i} is set once lock {@code i} of the outcome has been paid
 */
public record ChainRecord(
        Phase phase, State state, long deadline, int moves, Funds deposited, Funds withdrawn, BigInteger paidLocks) {

    /** A channel passes through these in order, and may skip the dispute. */
    public enum Phase {
        /** No dispute is registered. */
        OPEN,
        /** A state is registered. */
        DISPUTED,
        /** The outcome is fixed, and a ledger channel's free balances are paid. */
        CONCLUDED
    }

    /** The record of a channel that the chain has never heard of. */
    public static ChainRecord untouched(Params params) {
        State opening = params.openingState();
        return new ChainRecord(Phase.OPEN, opening, 0, 0, opening.released(), opening.released(), BigInteger.ZERO);
    }

    /** This record in another phase, or with another state. */
    public ChainRecord with(Phase nextPhase, State nextState, long nextDeadline, int nextMoves) {
        return new ChainRecord(nextPhase, nextState, nextDeadline, nextMoves, deposited, withdrawn, paidLocks);
    }

    /** This record with other totals. */
    public ChainRecord withTotals(Funds nextDeposited, Funds nextWithdrawn) {
        return new ChainRecord(phase, state, deadline, moves, nextDeposited, nextWithdrawn, paidLocks);
    }

    /** This record with one more lock paid. */
    public ChainRecord withLockPaid(int lock) {
        return new ChainRecord(phase, state, deadline, moves, deposited, withdrawn, paidLocks.setBit(lock));
    }
}
