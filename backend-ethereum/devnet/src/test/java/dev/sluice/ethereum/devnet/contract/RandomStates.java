package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.units;

import dev.sluice.chain.ChainRecord;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Makes states that a channel's ends might sign, and spoils some. */
final class RandomStates {
    private final Random random;

    RandomStates(Random random) {
        this.random = random;
    }

    BigInteger upTo(BigInteger most) {
        return switch (random.nextInt(8)) {
            case 0 -> BigInteger.ZERO;
            case 1 -> most;
            default -> new BigInteger(160, random).mod(most.add(BigInteger.ONE));
        };
    }

    /** The same totals, shared anew. */
    Funds reshared(Funds funds) {
        Funds result = funds;
        for (int asset = 0; asset < funds.assets(); asset++) {
            int from = random.nextInt(2);
            BigInteger room = Limits.MAX_AMOUNT.subtract(funds.get(asset, 1 - from));
            result = result.transfer(asset, from, upTo(funds.get(asset, from).min(room)));
        }
        return result;
    }

    /** Mostly data that the test app allows. */
    Bytes appData(Params params) {
        if (!params.hasApp() || random.nextInt(8) == 0) {
            return Bytes.EMPTY;
        }
        byte[] data = new byte[1 + random.nextInt(70)];
        random.nextBytes(data);
        data[0] = (byte) (random.nextInt(4) == 0 ? random.nextInt(7) : 0);
        return Bytes.of(data);
    }

    /** A later state that credits the deposits, may release more, and locks what it can for the children. */
    State next(Params params, ChainRecord record, List<Members> children) {
        long version = Math.min(Limits.MAX_VERSION, record.state().version() + 1 + random.nextInt(3));
        State.Stage stage = random.nextInt(6) == 0 ? State.Stage.STOPPED : State.Stage.OPEN;
        if (params.kind() == Params.Kind.CHILD) {
            return params.openingState()
                    .withPosition(reshared(params.opening()), appData(params))
                    .withVersion(version)
                    .withStage(stage);
        }
        int assets = params.assets().size();
        Funds credited = random.nextInt(5) == 0 ? record.state().credited() : record.deposited();
        Funds released = record.withdrawn();
        BigInteger[] free = new BigInteger[assets];
        for (int asset = 0; asset < assets; asset++) {
            int end = random.nextInt(2);
            BigInteger held = credited.total(asset).subtract(released.total(asset));
            BigInteger room = Limits.MAX_AMOUNT.subtract(released.get(asset, end));
            BigInteger more = upTo(held.shiftRight(2).min(room));
            released = released.plus(asset, end, more);
            free[asset] = held.subtract(more);
        }
        List<Lock> locks = new ArrayList<>();
        children.forEach(child -> lock(params, child, free).ifPresent(locks::add));
        Funds balances =
                Funds.of(assets, (asset, end) -> free[asset].add(units(end)).shiftRight(1));
        return new State(version, stage, reshared(balances), Locks.of(locks), appData(params), credited, released);
    }

    /** The state with one thing changed, which may or may not make it unacceptable. */
    State spoiled(State state) {
        int assets = state.balances().assets();
        int asset = random.nextInt(assets);
        int end = random.nextInt(2);
        Funds balances = state.balances();
        Funds credited = state.credited();
        Funds released = state.released();
        List<Lock> locks = new ArrayList<>(state.locks().list());
        BigInteger up = units(balances.get(asset, end).testBit(0) ? -1 : 1);
        switch (random.nextInt(8)) {
            case 0:
                return state.withVersion(Math.max(0, state.version() - 1 - random.nextInt(3)));
            case 1:
                return state.withVersion(random.nextBoolean() ? 0 : Limits.MAX_VERSION);
            case 2:
                return state.withStage(State.Stage.values()[random.nextInt(3)]);
            case 3:
                return state.withPosition(balances, Bytes.of((byte) 0, (byte) random.nextInt()));
            case 4:
                balances = balances.plus(asset, end, up);
                break;
            case 5:
                return unbacked(state);
            case 6:
                balances = Funds.zero(assets + 1);
                credited = balances;
                released = balances;
                break;
            default:
                ChannelId stranger = new ChannelId(Keccak.hash(Bytes.EMPTY));
                locks.add(new Lock(stranger, Collections.nCopies(assets - end, BigInteger.ZERO), false));
        }
        return new State(
                state.version(), state.stage(), balances, Locks.of(locks), state.appData(), credited, released);
    }

    /** The state with more credited or with other releases, but still adding up. */
    State unbacked(State state) {
        int asset = random.nextInt(state.balances().assets());
        int end = random.nextInt(2);
        if (state.credited().total(asset).bitLength() > 126) {
            return state;
        }
        BigInteger credit = units(random.nextInt(2));
        BigInteger released = state.released().get(asset, end);
        BigInteger takenBack = released.signum() > 0
                ? released
                : state.balances().get(asset, end).negate();
        takenBack = credit.signum() > 0 ? BigInteger.ZERO : takenBack;
        return new State(
                state.version(),
                state.stage(),
                state.balances().plus(asset, end, credit.add(takenBack)),
                state.locks(),
                state.appData(),
                state.credited().plus(asset, end, credit),
                state.released().plus(asset, end, takenBack.negate()));
    }

    private Optional<Lock> lock(Params ledger, Members child, BigInteger[] free) {
        List<BigInteger> totals = new ArrayList<>();
        for (int asset = 0; asset < free.length; asset++) {
            int index = child.params().assets().indexOf(ledger.assets().get(asset));
            BigInteger total =
                    index < 0 ? BigInteger.ZERO : child.params().opening().total(index);
            totals.add(random.nextInt(20) == 0 ? total.add(BigInteger.ONE) : total);
            if (totals.get(asset).compareTo(free[asset]) > 0) {
                return Optional.empty();
            }
        }
        Arrays.setAll(free, asset -> free[asset].subtract(totals.get(asset)));
        return Optional.of(new Lock(child.id(), totals, random.nextBoolean()));
    }
}
