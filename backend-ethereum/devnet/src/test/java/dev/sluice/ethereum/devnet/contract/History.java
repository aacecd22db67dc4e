package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.units;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.chain.Rules;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** One seed's life of a ledger channel and its children: mostly sensible calls, and among them every kind of wrong one. */
final class History {
    private enum Kind {
        DEPOSIT,
        WITHDRAW,
        REGISTER,
        REFUTE,
        MOVE,
        FINALIZE,
        SETTLE
    }

    private static final int STEPS = 60;

    private final Evm evm;
    private final Twins twins;
    private final Random random;
    private final RandomStates states;
    private final Members ledger;
    private final List<Members> children = new ArrayList<>();

    History(Evm evm, Twins twins, long seed, List<Bytes> assets, Bytes app) {
        this.evm = evm;
        this.twins = twins;
        this.random = new Random(new Random(seed).nextLong());
        this.states = new RandomStates(random);
        List<Bytes> held = someOf(assets);
        int bits = pick(List.of(10, 10, 70, 127));
        ledger = channel("ledger " + seed, held, bits, app).build();
        for (int child = random.nextInt(4); child > 0; child--) {
            long loanEnd = evm.now + random.nextInt((int) (12 * Members.PERIOD));
            children.add(channel(seed + " child " + child, someOf(chance(8) ? assets : held), bits - 4, app)
                    .child(random.nextInt(3), loanEnd)
                    .build());
        }
    }

    void run() {
        if (!chance(6)) {
            twins.apply(ledger.deposit(0));
            twins.apply(ledger.deposit(1));
        }
        for (int step = random.nextInt(10); step > 0; step--) {
            twins.apply(call(ledger, chance(3) ? Kind.DEPOSIT : Kind.WITHDRAW));
        }
        for (int step = 0; step < STEPS; step++) {
            Members channel = children.isEmpty() || random.nextInt(5) < 2 ? ledger : pick(children);
            boolean over = twins.record(channel).phase() == Phase.CONCLUDED;
            if (over && !chance(channel == ledger && hasLockToPay() ? 1 : 12)) {
                continue;
            }
            passTime(channel);
            twins.apply(call(channel, chance(5) ? pick(List.of(Kind.values())) : sensible(channel)));
        }
    }

    private boolean hasLockToPay() {
        ChainRecord record = twins.record(ledger);
        return children.stream().anyMatch(child -> {
            int index = record.state().locks().indexOf(child.id());
            return index >= 0
                    && !record.paidLocks().testBit(index)
                    && twins.record(child).phase() == Phase.CONCLUDED;
        });
    }

    private Members.Builder channel(String name, List<Bytes> assets, int bits, Bytes app) {
        Members.Builder builder = Members.named(evm, name)
                .holding(assets, Funds.of(assets.size(), (asset, end) -> new BigInteger(bits, random)));
        return chance(2) ? builder.app(chance(10) ? evm.newAccount() : app, Bytes.of((byte) 0)) : builder;
    }

    /** Goes to the last second of a period, or to the first after it. */
    private void passTime(Members channel) {
        ChainRecord record = twins.record(channel);
        long time = evm.now + random.nextInt(3);
        if (record.phase() == Phase.DISPUTED && chance(4)) {
            long boundary = evm.now < record.deadline() ? record.deadline() : Rules.settlesAt(channel.params(), record);
            time = boundary - random.nextInt(2);
        }
        evm.now = Math.max(evm.now, time);
    }

    private Kind sensible(Members channel) {
        ChainRecord record = twins.record(channel);
        if (record.phase() == Phase.OPEN) {
            return channel == ledger && !chance(3)
                    ? pick(List.of(Kind.DEPOSIT, Kind.WITHDRAW, Kind.WITHDRAW))
                    : pick(List.of(Kind.REGISTER, Kind.REGISTER, Kind.REGISTER, Kind.FINALIZE));
        } else if (Rules.isRefutable(record, evm.now)) {
            return pick(List.of(
                    Kind.REFUTE,
                    Kind.REFUTE,
                    Kind.REFUTE,
                    Kind.REFUTE,
                    Kind.DEPOSIT,
                    Kind.FINALIZE,
                    Kind.MOVE,
                    Kind.SETTLE));
        } else if (Rules.isMovable(channel.params(), record, evm.now)) {
            return pick(List.of(Kind.MOVE, Kind.MOVE, Kind.MOVE, Kind.MOVE, Kind.REFUTE, Kind.SETTLE));
        }
        return pick(List.of(Kind.SETTLE, Kind.SETTLE, Kind.SETTLE, Kind.MOVE, Kind.REFUTE));
    }

    private Call call(Members channel, Kind kind) {
        Params params = channel.params();
        ChainRecord record = twins.record(channel);
        State standing = chance(8) ? states.spoiled(record.state()) : record.state();
        State state = chance(6) ? record.state() : states.next(params, record, children);
        if (kind == Kind.FINALIZE) {
            state = state.withStage(State.Stage.FINAL);
        }
        if (chance(4)) {
            state = states.spoiled(state);
        } else if (channel == ledger && chance(4)) {
            state = states.unbacked(state);
        }
        int member = random.nextInt(params.members());
        long expiry = evm.now + pick(List.of(-1, 0, 0, 1, 1, 1000));
        return switch (kind) {
            case DEPOSIT -> deposit(params, record);
            case WITHDRAW -> {
                Bytes signature = channel.sign(member, new Statement.Withdrawal(state.version(), expiry));
                yield new Call.Withdraw(params, evidence(channel.coSigned(state)), claimed(member), expiry, signature);
            }
            case REGISTER -> {
                Bytes signature = channel.sign(member, new Statement.Dispute(state.version() + (chance(12) ? 1 : 0)));
                yield new Call.Register(params, evidence(channel.coSigned(state)), claimed(member), signature);
            }
            case REFUTE -> new Call.Refute(params, evidence(channel.coSigned(state)));
            case MOVE -> move(channel, standing.withVersion(Math.min(standing.version(), Limits.MAX_VERSION - 1)));
            case FINALIZE ->
                new Call.Finalize(params, evidence(chance(6) ? channel.coSigned(state) : channel.allSigned(state)));
            case SETTLE -> new Call.Settle(params, standing, outcomes(channel));
        };
    }

    private Call deposit(Params params, ChainRecord record) {
        int end = random.nextInt(2);
        List<BigInteger> totals = new ArrayList<>();
        for (int asset = 0; asset < params.assets().size(); asset++) {
            BigInteger more = chance(2) ? states.upTo(params.opening().total(asset)) : units(-random.nextInt(2));
            totals.add(record.deposited().get(asset, end).add(more).min(Limits.MAX_AMOUNT));
        }
        if (chance(12)) {
            totals.add(BigInteger.ONE);
        }
        return new Call.Deposit(params, claimed(end), totals);
    }

    private Call move(Members channel, State from) {
        State target = from.withPosition(states.reshared(from.balances()), states.appData(channel.params()));
        State spoiled = chance(5) ? states.spoiled(target) : target;
        target = spoiled.balances().assets() == from.balances().assets() ? spoiled : target;
        int mover = random.nextInt(chance(6) ? channel.params().members() : 2);
        Call.Move move = channel.move(from, new Position<>(target.appData(), target.balances()), mover);
        Statement agreement = new Statement.Agreement(Rules.afterMove(from, move.to()));
        Bytes signature = chance(8) ? channel.sign(mover, agreement) : move.signature();
        return new Call.Move(move.params(), from, move.to(), claimed(mover), signature, spoiled(move.certificates()));
    }

    private List<Call.Outcome> outcomes(Members channel) {
        List<Call.Outcome> outcomes = new ArrayList<>();
        for (Members child : children) {
            ChainRecord record = twins.record(child);
            boolean due = record.phase() == Phase.CONCLUDED
                    && twins.record(channel).state().locks().indexOf(child.id()) >= 0;
            if (due ? !chance(4) : chance(channel == ledger ? 5 : 30)) {
                State state = chance(8) ? states.spoiled(record.state()) : record.state();
                outcomes.addAll(Collections.nCopies(chance(5) ? 2 : 1, new Call.Outcome(child.params(), state)));
            }
        }
        return outcomes;
    }

    private SignedState evidence(SignedState signed) {
        return chance(15)
                ? SignedState.unsigned(signed.state())
                : new SignedState(signed.state(), spoiled(signed.signatures()), spoiled(signed.certificates()));
    }

    private List<Bytes> spoiled(List<Bytes> signatures) {
        List<Bytes> result = new ArrayList<>(signatures);
        if (!chance(8)) {
            return result;
        } else if (result.isEmpty() || chance(4)) {
            result.add(Bytes.of(new byte[64]));
        } else if (chance(3)) {
            result.remove(result.size() - 1);
        } else {
            int index = random.nextInt(result.size());
            byte[] signature = result.get(index).toArray();
            signature[pick(List.of(0, 32, 63))] ^= (byte) 0x80;
            result.set(index, Bytes.of(signature, 0, chance(4) ? 63 : 64));
        }
        return result;
    }

    private int claimed(int member) {
        return chance(12) ? pick(List.of(-1, 1 - member, 2, 256 + member)) : member;
    }

    private List<Bytes> someOf(List<Bytes> assets) {
        List<Bytes> shuffled = new ArrayList<>(assets);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, 1 + random.nextInt(assets.size()));
    }

    private boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
