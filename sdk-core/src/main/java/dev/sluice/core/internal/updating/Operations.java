package dev.sluice.core.internal.updating;

import dev.sluice.chain.Rules;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What each operation does to a state. Both ends run this, and sign only what it gives. */
public final class Operations {
    private Operations() {}

    /** @throws RefusedException if the operation does not fit the state */
    static State apply(Step step, Params params, State state, Op op, int proposer) {
        Checks.require(state.stage() == State.Stage.OPEN, Reason.CLOSED, "the channel is closing");
        if (op instanceof Op.Stop) {
            Checks.require(state.locks().isEmpty(), Reason.INVALID, "the channel still funds children");
            return state.withStage(State.Stage.STOPPED);
        }
        if (op instanceof Op.Move move) {
            requireLegalMove(step, params, state, move.to(), proposer);
            return state.withPosition(move.to().balances(), move.to().data());
        }
        Checks.require(!params.hasApp(), Reason.INVALID, "an app channel changes only by moves");
        if (op instanceof Op.Pay pay) {
            return pay(state, pay, proposer);
        }
        Checks.require(params.kind() == Params.Kind.LEDGER, Reason.INVALID, "a child channel has no locks or deposits");
        return Checks.wellFormed(() -> onLedger(params, state, op, proposer));
    }

    public static void requireLegalMove(Step step, Params params, State from, Position<Bytes> to, int mover) {
        App<?> app = Checks.present(step.policy.apps().get(params.app()), Reason.INVALID, "the channel has no app");
        Funds before = from.balances();
        Checks.require(
                to.balances().assets() == before.assets()
                        && IntStream.range(0, before.assets())
                                .allMatch(asset -> to.balances().total(asset).equals(before.total(asset))),
                Reason.INVALID,
                "a move cannot change the channel's totals");
        Checks.require(
                App.allowsEncoded(app, new Position<>(from.appData(), before), to, mover),
                Reason.INVALID,
                "the app does not allow the move");
    }

    private static State pay(State state, Op.Pay pay, int proposer) {
        Funds balances = state.balances();
        Checks.require(
                pay.amounts().size() == balances.assets(),
                Reason.INVALID,
                "the payment does not fit the channel's assets");
        boolean movesMoney = false;
        for (int asset = 0; asset < balances.assets(); asset++) {
            BigInteger amount = pay.amounts().get(asset);
            if (amount.signum() != 0) {
                int payer = amount.signum() > 0 ? proposer : 1 - proposer;
                Checks.require(
                        balances.get(asset, payer).compareTo(amount.abs()) >= 0,
                        Reason.INSUFFICIENT_FUNDS,
                        "the payer's balance is too small");
                Checks.require(
                        balances.get(asset, 1 - payer).add(amount.abs()).bitLength() <= 128,
                        Reason.LIMIT,
                        "the payee's balance would be too large");
                balances = balances.transfer(asset, proposer, amount);
                movesMoney = true;
            }
        }
        Checks.require(movesMoney, Reason.INVALID, "a payment must be more than zero");
        return state.withPosition(balances, state.appData());
    }

    private static State onLedger(Params params, State state, Op op, int proposer) {
        Funds balances = state.balances();
        Funds credited = state.credited();
        Funds released = state.released();
        Locks locks = state.locks();
        if (op instanceof Op.AddLock add) {
            return addLock(params, state, add, proposer);
        } else if (op instanceof Op.ReleaseLock release) {
            int index = locks.indexOf(release.child());
            Checks.require(
                    index >= 0
                            && release.shares().assets() == balances.assets()
                            && totals(release.shares())
                                    .equals(locks.list().get(index).totals()),
                    Reason.INVALID,
                    "the release does not match a lock");
            balances = Funds.of(
                    balances.assets(),
                    (asset, end) -> state.balances()
                            .get(asset, end)
                            .add(release.shares().get(asset, end)));
            locks = Locks.of(locks.list().stream()
                    .filter(lock -> !lock.child().equals(release.child()))
                    .toList());
        } else if (op instanceof Op.Credit credit) {
            Checks.requireAmounts(credit.totals(), balances.assets());
            for (int asset = 0; asset < balances.assets(); asset++) {
                BigInteger more = credit.totals().get(asset).subtract(credited.get(asset, proposer));
                Checks.require(more.signum() >= 0, Reason.INVALID, "a credit cannot be taken back");
                balances = balances.plus(asset, proposer, more);
                credited = credited.plus(asset, proposer, more);
            }
        } else if (op instanceof Op.Withdraw withdraw) {
            Checks.require(
                    withdraw.asset() < balances.assets() && withdraw.units().signum() > 0,
                    Reason.INVALID,
                    "the withdrawal is malformed");
            Checks.require(
                    balances.get(withdraw.asset(), proposer).compareTo(withdraw.units()) >= 0,
                    Reason.INSUFFICIENT_FUNDS,
                    "the balance is too small");
            balances =
                    balances.plus(withdraw.asset(), proposer, withdraw.units().negate());
            released = released.plus(withdraw.asset(), proposer, withdraw.units());
        }
        return new State(state.version(), state.stage(), balances, locks, state.appData(), credited, released);
    }

    private static State addLock(Params params, State state, Op.AddLock add, int proposer) {
        Params child = add.params();
        Checks.require(
                child.kind() == Params.Kind.CHILD && state.locks().indexOf(add.child()) < 0,
                Reason.INVALID,
                "the lock is not for a new child");
        Checks.require(
                state.locks().list().size() < Limits.MAX_LOCKS,
                Reason.LIMIT,
                "the ledger channel holds 256 children already");
        Checks.requireAmounts(add.fee(), child.assets().size());
        boolean swapped = proposer == 1;
        Funds cost = Ledgers.cost(params, swapped, child, add.fee());
        Checks.require(
                state.balances().covers(cost),
                Reason.INSUFFICIENT_FUNDS,
                "the ledger channel has too little free balance");
        Funds shares = Rules.shares(params, swapped, child, child.opening());
        Funds balances = Funds.of(shares.assets(), (asset, end) -> {
            BigInteger fee = cost.get(asset, proposer).subtract(shares.get(asset, proposer));
            return state.balances()
                    .get(asset, end)
                    .subtract(cost.get(asset, end))
                    .add(end == proposer ? BigInteger.ZERO : fee);
        });
        List<Lock> locks = new ArrayList<>(state.locks().list());
        locks.add(new Lock(add.child(), totals(shares), swapped));
        return new State(
                state.version(),
                state.stage(),
                balances,
                Locks.of(locks),
                state.appData(),
                state.credited(),
                state.released());
    }

    private static List<BigInteger> totals(Funds funds) {
        return IntStream.range(0, funds.assets()).mapToObj(funds::total).toList();
    }
}
