package dev.sluice.ethereum.internal.contract;

import dev.sluice.error.FormatException;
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
import java.util.List;

/** Params and states as Params.sol and State.sol read them. */
final class Packed {
    private static final List<State.Stage> STAGES = List.of(State.Stage.OPEN, State.Stage.STOPPED, State.Stage.FINAL);

    private Packed() {}

    static Bytes params(Params params) {
        return header(params).raw(terms(params)).toBytes();
    }

    /** The part of the params that a deposit shows. */
    static Packer header(Params params) {
        Packer out = new Packer()
                .number(params.kind() == Params.Kind.LEDGER ? 0 : 1, 1)
                .number(params.assets().size(), 1);
        params.assets().forEach(asset -> out.address(asset, "an asset id"));
        return out;
    }

    /** The params after their header. */
    static Bytes terms(Params params) {
        Packer out = new Packer().pairs(params.opening());
        params.ends().forEach(end -> out.address(end.account().bytes(), "an account"));
        out.number(params.challengeSeconds(), 4).number(params.members(), 1);
        for (int member = 0; member < params.members(); member++) {
            out.raw(Secp256k1.address(params.key(member)));
        }
        if (!params.intermediaries().isEmpty()) {
            out.number(params.loanEnd(), 5);
        }
        if (params.hasApp()) {
            if (params.app().equals(EthereumScheme.NATIVE_ASSET)) {
                throw new IllegalArgumentException("an app cannot be at the zero address");
            }
            out.address(params.app(), "an app id").raw(params.appData());
        }
        return out.toBytes();
    }

    static int stage(State state) {
        return STAGES.indexOf(state.stage());
    }

    static Bytes state(State state) {
        return new Packer()
                .number(state.version(), 6)
                .number(stage(state), 1)
                .number(state.balances().assets(), 1)
                .pairs(state.balances())
                .pairs(state.credited())
                .pairs(state.released())
                .sized(state.appData())
                .raw(locks(state.locks()))
                .toBytes();
    }

    /** Each lock has its own count of assets, so that a malformed list cannot read as a well-formed one. */
    static Bytes locks(Locks locks) {
        Packer out = new Packer();
        for (Lock lock : locks.list()) {
            out.raw(lock.child().bytes())
                    .number(Math.min(lock.totals().size(), 255), 1)
                    .number(lock.swapped() ? 1 : 0, 1);
            lock.totals().forEach(total -> out.number(total, Packer.AMOUNT));
        }
        return out.toBytes();
    }

    static State readState(Bytes packed, int assets) {
        Unpacker in = new Unpacker(packed);
        long version = in.number(6, Limits.MAX_VERSION);
        State.Stage stage = STAGES.get(in.count(1, STAGES.size() - 1));
        requireAssets(in, assets);
        Funds balances = in.pairs(assets);
        Funds credited = in.pairs(assets);
        Funds released = in.pairs(assets);
        Bytes appData = in.raw(in.count(2, Limits.MAX_APP_DATA_BYTES));
        List<Lock> locks = new ArrayList<>();
        while (in.remaining() > 0) {
            if (locks.size() == Limits.MAX_LOCKS) {
                throw new FormatException("the chain sent a state with too many locks");
            }
            locks.add(readLock(in, assets));
        }
        return new State(version, stage, balances, Locks.of(locks), appData, credited, released);
    }

    private static Lock readLock(Unpacker in, int assets) {
        ChannelId child = new ChannelId(in.raw(ChannelId.SIZE));
        requireAssets(in, assets);
        boolean swapped = in.count(1, 1) == 1;
        List<BigInteger> totals = new ArrayList<>();
        while (totals.size() < assets) {
            totals.add(in.big(Packer.AMOUNT));
        }
        return new Lock(child, totals, swapped);
    }

    private static void requireAssets(Unpacker in, int assets) {
        if (in.count(1, assets) != assets) {
            throw new FormatException("the chain sent a state with fewer assets than its channel has");
        }
    }
}
