package dev.sluice.chain;

import dev.sluice.model.Bytes;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;

/** A transaction for the adjudicator. Anyone may send any call: signatures give the authority, not the sender. */
public sealed interface Call {
    /** The channel that the call is about. */
    Params params();

    /**
     * Raises one end's deposits to the given totals, taking the difference from the sender. Naming totals makes a
     * repeat harmless.
     *
     * @param params a ledger channel
     * @param end whose deposit it is
     * @param totals for each asset; a total that is already reached is left alone
     */
    record Deposit(Params params, int end, List<BigInteger> totals) implements Call {}

    /**
     * Pays an end what a state has released to it and it has not yet withdrawn.
     *
     * @param params a ledger channel
     * @param signed a co-signed state, or the one that stands
     * @param end the beneficiary
     * @param expiry the last chain time at which the authorisation holds
     * @param authorisation that end's signature of {@link Statement.Withdrawal}
     */
    record Withdraw(Params params, SignedState signed, int end, long expiry, Bytes authorisation) implements Call {}

    /**
     * Starts a dispute.
     *
     * @param params the channel
     * @param signed a co-signed state, or the one that stands
     * @param member who starts it
     * @param authorisation that member's signature of {@link Statement.Dispute}
     */
    record Register(Params params, SignedState signed, int member, Bytes authorisation) implements Call {}

    /**
     * Replaces the registered state with a higher one. The deadline stays.
     *
     * @param params the channel
     * @param signed a co-signed state
     */
    record Refute(Params params, SignedState signed) implements Call {}

    /**
     * Makes an app move on chain, after refutation has ended.
     *
     * @param params an app channel
     * @param from the state that stands
     * @param to the balances and encoded app data after the move
     * @param mover the end that moves
     * @param signature its signature of {@link Statement.Move}, for the state that {@link Rules#afterMove} gives
     * @param certificates for a move from the opening state, every intermediary's certificate; otherwise ignored
     */
    record Move(Params params, State from, Position<Bytes> to, int mover, Bytes signature, List<Bytes> certificates)
            implements Call {}

    /**
     * Concludes a channel at once, whatever is registered, unless a move has been forced.
     *
     * @param params the channel
     * @param signed a final state signed by every member
     */
    record Finalize(Params params, SignedState signed) implements Call {}

    /**
     * Concludes a dispute whose time is up, unless it is concluded already, and then pays the locks of the children.
     *
     * @param params the channel
     * @param state the state that stands
     * @param children concluded children that the state locks money for; those already paid are skipped
     */
    record Settle(Params params, State state, List<Outcome> children) implements Call {}

    /**
     * How a child channel concluded.
     *
     * @param params the child
     * @param state the state that it concluded with
     */
    record Outcome(Params params, State state) {}
}
