package dev.sluice.chain;

import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The adjudication rules. A chain that runs Java uses them as they are; any other must agree with them. */
public final class Rules {
    /** What the rules may ask of the chain that runs them. */
    public interface Context {
        /** The chain's ids and signatures. */
        Scheme scheme();

        /** The chain time, in Unix seconds. */
        long now();

        /** When a period that this call starts begins. A chain that cannot trust {@link #now} for that starts it later. */
        default long periodStart() {
            return now();
        }

        /** The channel's record, or {@link ChainRecord#untouched} if there is none. */
        ChainRecord record(ChannelId id, Params params);

        /** Whether the app allows the move. An app that is unknown, or that fails, does not. */
        boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover);
    }

    /**
     * What a call does. The chain applies all of it or none.
     *
     * @param id the channel
     * @param record its new record
     * @param taken the units of each asset that the sender pays in
     * @param payouts what the adjudicator pays out
     */
    public record Result(ChannelId id, ChainRecord record, List<BigInteger> taken, List<Payout> payouts) {}

    /**
     * Money that leaves the adjudicator.
     *
     * @param asset the asset's id
     * @param account the payee
     * @param units more than zero
     */
    public record Payout(Bytes asset, Account account, BigInteger units) {}

    private final Context context;
    private final Params params;
    private final ChannelId id;
    private final ChainRecord before;
    private final BigInteger[] taken;
    private final List<Payout> payouts = new ArrayList<>();

    private Rules(Context context, Params params) {
        this.context = context;
        this.params = params;
        this.id = context.scheme().channelId(params);
        this.before = context.record(id, params);
        this.taken = new BigInteger[params.assets().size()];
        Arrays.fill(taken, BigInteger.ZERO);
    }

    /**
     * Judges a call.
     *
     * @throws ChainException if the rules refuse it
     */
    public static Result apply(Context context, Call call) {
        try {
            Rules rules = new Rules(context, call.params());
            ChainRecord after = rules.judge(call);
            require(!after.equals(rules.before), Reason.NOTHING_TO_DO, "the call changes nothing");
            return new Result(rules.id, after, List.of(rules.taken), List.copyOf(rules.payouts));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new ChainException(Reason.MALFORMED, "the call is malformed: " + e.getMessage(), e);
        }
    }

    /** Whether a higher state can still replace the registered one. */
    public static boolean isRefutable(ChainRecord record, long now) {
        return record.phase() == Phase.DISPUTED && record.moves() == 0 && now < record.deadline();
    }

    /** Whether an end can force a move. */
    public static boolean isMovable(Params params, ChainRecord record, long now) {
        return record.phase() == Phase.DISPUTED
                && !isRefutable(record, now)
                && now < settlesAt(params, record)
                && record.moves() < Limits.MAX_FORCED_MOVES;
    }

    /** The chain time from which a disputed channel can be concluded. */
    public static long settlesAt(Params params, ChainRecord record) {
        boolean movesFollow =
                record.moves() == 0 && params.hasApp() && record.state().stage() == State.Stage.OPEN;
        return movesFollow ? Math.max(record.deadline(), movesEnd(params, record.deadline())) : record.deadline();
    }

    /** The chain time at which a period for a move, starting at {@code start}, ends. Moves end when a loan does. */
    public static long movesEnd(Params params, long start) {
        long end = start + params.challengeSeconds();
        return params.loanEnd() == 0 ? end : Math.min(end, params.loanEnd());
    }

    /** The state after a forced move. */
    public static State afterMove(State from, Position<Bytes> to) {
        return from.withPosition(to.balances(), to.data()).withVersion(from.version() + 1);
    }

    private ChainRecord judge(Call call) {
        if (call instanceof Call.Settle settle) {
            return settle(settle);
        }
        require(before.phase() != Phase.CONCLUDED, Reason.WRONG_PHASE, "the channel is concluded");
        if (call instanceof Call.Deposit deposit) {
            return deposit(deposit);
        } else if (call instanceof Call.Withdraw withdraw) {
            return withdraw(withdraw);
        } else if (call instanceof Call.Register register) {
            return register(register);
        } else if (call instanceof Call.Refute refute) {
            return refute(refute);
        } else if (call instanceof Call.Move move) {
            return move(move);
        }
        // Otherwise whoever holds the last signature could watch a game on chain, and cancel it if it goes badly.
        require(before.moves() == 0, Reason.TOO_LATE, "the time for refutation has ended");
        SignedState signed = ((Call.Finalize) call).signed();
        Evidence.requireFinal(context.scheme(), id, params, signed);
        requireBacked(signed.state());
        return conclude(signed.state());
    }

    private ChainRecord deposit(Call.Deposit call) {
        requireLedger();
        require(call.totals().size() == taken.length, Reason.MALFORMED, "the deposit has the wrong number of assets");
        Funds deposited = before.deposited();
        for (int asset = 0; asset < taken.length; asset++) {
            taken[asset] = call.totals()
                    .get(asset)
                    .subtract(deposited.get(asset, call.end()))
                    .max(BigInteger.ZERO);
            deposited = deposited.plus(asset, call.end(), taken[asset]);
        }
        return before.withTotals(deposited, before.withdrawn());
    }

    private ChainRecord withdraw(Call.Withdraw call) {
        requireLedger();
        requireUndisputed();
        require(context.now() <= call.expiry(), Reason.TOO_LATE, "the authorisation has expired");
        State state = standingOrNewer(call.signed());
        requireSigned(call.end(), new Statement.Withdrawal(state.version(), call.expiry()), call.authorisation());
        Funds withdrawn = before.withdrawn();
        for (int asset = 0; asset < taken.length; asset++) {
            BigInteger due = state.released().get(asset, call.end()).subtract(withdrawn.get(asset, call.end()));
            withdrawn = withdrawn.plus(asset, call.end(), due);
            pay(asset, call.end(), due);
        }
        require(!payouts.isEmpty(), Reason.NOTHING_TO_DO, "the state releases nothing more to this end");
        return before.with(Phase.OPEN, state, 0, 0).withTotals(before.deposited(), withdrawn);
    }

    private ChainRecord register(Call.Register call) {
        requireUndisputed();
        State state = standingOrNewer(call.signed());
        requireSigned(call.member(), new Statement.Dispute(state.version()), call.authorisation());
        return before.with(Phase.DISPUTED, state, context.periodStart() + params.challengeSeconds(), 0);
    }

    private ChainRecord refute(Call.Refute call) {
        requireDisputed();
        require(isRefutable(before, context.now()), Reason.TOO_LATE, "the time for refutation has ended");
        return before.with(Phase.DISPUTED, newer(call.signed()), before.deadline(), 0);
    }

    private ChainRecord move(Call.Move call) {
        requireDisputed();
        require(params.hasApp(), Reason.BAD_MOVE, "the channel has no app");
        require(!isRefutable(before, context.now()), Reason.TOO_EARLY, "moves begin when refutation has ended");
        requireStanding(call.from());
        require(isMovable(params, before, context.now()), Reason.TOO_LATE, "the time for moves has ended");
        require(call.mover() == 0 || call.mover() == 1, Reason.MALFORMED, "only an end can move");
        State next = afterMove(call.from(), call.to());
        Evidence.requireWellFormed(params, next);
        requireBacked(next);
        requireSigned(call.mover(), new Statement.Move(next), call.signature());
        // A later state was certified when it was accepted, and the end that must answer it may never have been sent
        // the certificates.
        if (call.from().version() == 0) {
            Evidence.requireCertificates(context.scheme(), id, params, call.certificates());
        }
        Position<Bytes> from = new Position<>(call.from().appData(), call.from().balances());
        require(
                context.appAllows(params.app(), from, call.to(), call.mover()),
                Reason.BAD_MOVE,
                "the app does not allow the move");
        return before.with(Phase.DISPUTED, next, movesEnd(params, context.periodStart()), before.moves() + 1);
    }

    private ChainRecord settle(Call.Settle call) {
        require(before.phase() != Phase.OPEN, Reason.WRONG_PHASE, "no dispute is registered");
        requireStanding(call.state());
        ChainRecord record = before;
        if (before.phase() == Phase.DISPUTED) {
            requireTimeUp();
            record = conclude(before.state());
        }
        for (Call.Outcome child : call.children()) {
            record = payLock(record, child);
        }
        return record;
    }

    private ChainRecord conclude(State outcome) {
        if (params.kind() == Params.Kind.LEDGER) {
            for (int asset = 0; asset < taken.length; asset++) {
                for (int end = 0; end < 2; end++) {
                    BigInteger uncredited = before.deposited()
                            .get(asset, end)
                            .subtract(outcome.credited().get(asset, end));
                    BigInteger unwithdrawn = outcome.released()
                            .get(asset, end)
                            .subtract(before.withdrawn().get(asset, end));
                    pay(
                            asset,
                            end,
                            outcome.balances().get(asset, end).add(uncredited).add(unwithdrawn));
                }
            }
        }
        return before.with(Phase.CONCLUDED, outcome, 0, 0);
    }

    private ChainRecord payLock(ChainRecord record, Call.Outcome child) {
        ChannelId childId = context.scheme().channelId(child.params());
        int index = record.state().locks().indexOf(childId);
        require(
                index >= 0 && child.params().kind() == Params.Kind.CHILD,
                Reason.MALFORMED,
                "the state has no lock for that child");
        if (record.paidLocks().testBit(index)) {
            return record;
        }
        ChainRecord childRecord = context.record(childId, child.params());
        require(childRecord.phase() == Phase.CONCLUDED, Reason.TOO_EARLY, "the child has not concluded");
        require(childRecord.state().equals(child.state()), Reason.MALFORMED, "the child concluded with another state");
        Lock lock = record.state().locks().list().get(index);
        Funds shares =
                shares(params, lock.swapped(), child.params(), child.state().balances());
        for (int asset = 0; asset < taken.length; asset++) {
            require(
                    shares.total(asset).equals(lock.totals().get(asset)),
                    Reason.MALFORMED,
                    "the lock and the child have different totals");
            pay(asset, 0, shares.get(asset, 0));
            pay(asset, 1, shares.get(asset, 1));
        }
        return record.withLockPaid(index);
    }

    /**
     * A child's balances, in the assets and ends of a ledger that funds it.
     *
     * @throws IllegalArgumentException if the ledger lacks one of the child's assets
     */
    public static Funds shares(Params ledger, boolean swapped, Params child, Funds balances) {
        if (!ledger.assets().containsAll(child.assets())) {
            throw new IllegalArgumentException("the ledger channel lacks one of the child's assets");
        }
        return Funds.of(ledger.assets().size(), (asset, end) -> {
            int childAsset = child.assets().indexOf(ledger.assets().get(asset));
            return childAsset < 0 ? BigInteger.ZERO : balances.get(childAsset, swapped ? 1 - end : end);
        });
    }

    /** The state that stands needs no signatures, since an end may never have been sent the other's. */
    private State standingOrNewer(SignedState signed) {
        return signed.state().equals(before.state()) ? before.state() : newer(signed);
    }

    private State newer(SignedState signed) {
        requireHigher(signed.state());
        Evidence.requireCoSigned(context.scheme(), id, params, signed);
        requireBacked(signed.state());
        return signed.state();
    }

    private void requireHigher(State state) {
        require(
                state.version() > before.state().version(),
                Reason.STALE,
                "the chain has version " + before.state().version());
    }

    /** With this, payouts add up to what the channel holds. The opening state may be short: it just returns deposits. */
    private void requireBacked(State state) {
        if (params.kind() == Params.Kind.LEDGER) {
            require(
                    state.version() == 0 || before.deposited().covers(state.credited()),
                    Reason.UNBACKED,
                    "the state credits more than was deposited");
            require(
                    state.released().covers(before.withdrawn()),
                    Reason.UNBACKED,
                    "the state releases less than was withdrawn");
        }
    }

    private void requireTimeUp() {
        require(context.now() >= settlesAt(params, before), Reason.TOO_EARLY, "the dispute is still running");
    }

    private void requireSigned(int member, Statement statement, Bytes signature) {
        Evidence.requireSignature(
                context.scheme(), params, member, context.scheme().digest(id, statement), signature);
    }

    private void requireStanding(State state) {
        require(state.equals(before.state()), Reason.MALFORMED, "another state stands on chain");
    }

    private void requireLedger() {
        require(params.kind() == Params.Kind.LEDGER, Reason.MALFORMED, "a child channel holds no deposits");
    }

    private void requireUndisputed() {
        require(before.phase() == Phase.OPEN, Reason.WRONG_PHASE, "a dispute is registered");
    }

    private void requireDisputed() {
        require(before.phase() == Phase.DISPUTED, Reason.WRONG_PHASE, "no dispute is registered");
    }

    private void pay(int asset, int end, BigInteger units) {
        if (units.signum() > 0) {
            payouts.add(new Payout(
                    params.assets().get(asset), params.ends().get(end).account(), units));
        }
    }

    private static void require(boolean condition, Reason reason, String otherwise) {
        if (!condition) {
            throw new ChainException(reason, otherwise);
        }
    }
}
