package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;

import dev.sluice.chain.Call;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/** A channel with all of its members' keys, from which any call can be made. */
record Members(Scheme scheme, ChannelId id, Params params, List<Signer> keys) {
    static final long PERIOD = 3600;

    /** Describes a channel. The same name gives the same keys. */
    static final class Builder {
        private final Evm evm;
        private final String name;
        private Params.Kind kind = Params.Kind.LEDGER;
        private List<Bytes> accounts;
        private List<Bytes> assets = List.of(NATIVE_ASSET);
        private Funds opening = funds(100, 50);
        private int intermediaries;
        private long loanEnd;
        private Bytes app = Bytes.EMPTY;
        private Bytes appData = Bytes.EMPTY;

        private Builder(Evm evm, String name) {
            this.evm = evm;
            this.name = name;
            this.accounts = List.of(evm.newAccount(), evm.newAccount());
        }

        Builder paying(Bytes end0, Bytes end1) {
            accounts = List.of(end0, end1);
            return this;
        }

        Builder holding(List<Bytes> heldAssets, Funds balances) {
            assets = heldAssets;
            opening = balances;
            return this;
        }

        Builder child(int hops, long lentUntil) {
            kind = Params.Kind.CHILD;
            intermediaries = hops;
            loanEnd = hops == 0 ? 0 : lentUntil;
            return this;
        }

        Builder app(Bytes address, Bytes data) {
            app = address;
            appData = data;
            return this;
        }

        Members build() {
            List<Signer> keys = IntStream.range(0, 2 + intermediaries)
                    .mapToObj(member -> Secp256k1.signer(Keccak.hash(Bytes.utf8(name + "/" + member))))
                    .toList();
            List<End> ends = IntStream.range(0, 2)
                    .mapToObj(end -> new End(keys.get(end).publicKey(), new Account(accounts.get(end))))
                    .toList();
            List<Bytes> others = keys.stream().skip(2).map(Signer::publicKey).toList();
            Params params = new Params(kind, ends, others, assets, opening, app, appData, PERIOD, loanEnd);
            return new Members(evm.scheme, evm.scheme.channelId(params), params, keys);
        }
    }

    static Builder named(Evm evm, String name) {
        return new Builder(evm, name);
    }

    static BigInteger units(long units) {
        return BigInteger.valueOf(units);
    }

    /** End 0's and end 1's amount of each asset in turn. */
    static Funds funds(long... cells) {
        return Funds.of(cells.length / 2, (asset, end) -> units(cells[2 * asset + end]));
    }

    Bytes account(int end) {
        return params.ends().get(end).account().bytes();
    }

    /** The opening state with other balances. */
    State state(long version, Funds balances) {
        return params.openingState().withPosition(balances, params.appData()).withVersion(version);
    }

    /** The opening state with other balances and with locks. */
    State state(long version, Funds balances, List<Lock> locks) {
        State opening = params.openingState();
        return new State(
                version,
                State.Stage.OPEN,
                balances,
                Locks.of(locks),
                opening.appData(),
                opening.credited(),
                opening.released());
    }

    Bytes sign(int member, Statement statement) {
        return keys.get(member).sign(scheme.digest(id, statement));
    }

    List<Bytes> certificates() {
        return signatures(2, keys.size(), new Statement.Certificate());
    }

    SignedState coSigned(State state) {
        return new SignedState(state, signatures(0, 2, new Statement.Agreement(state)), certificates());
    }

    SignedState allSigned(State state) {
        return new SignedState(state, signatures(0, keys.size(), new Statement.Agreement(state)), List.of());
    }

    Call.Deposit deposit(int end) {
        return new Call.Deposit(params, end, params.opening().ofEnd(end));
    }

    /** Makes both opening deposits. */
    Members funded(Evm evm) {
        evm.submit(deposit(0)).succeeded();
        evm.submit(deposit(1)).succeeded();
        return this;
    }

    Call.Withdraw withdraw(State state, int end, long expiry) {
        Bytes authorisation = sign(end, new Statement.Withdrawal(state.version(), expiry));
        return new Call.Withdraw(params, coSigned(state), end, expiry, authorisation);
    }

    Call.Register register(State state) {
        return new Call.Register(params, coSigned(state), 0, sign(0, new Statement.Dispute(state.version())));
    }

    Call.Refute refute(State state) {
        return new Call.Refute(params, coSigned(state));
    }

    Call.Move move(State from, Position<Bytes> to, int mover) {
        Bytes signature = sign(mover, new Statement.Move(Rules.afterMove(from, to)));
        return new Call.Move(params, from, to, mover, signature, certificates());
    }

    Call.Finalize finalizeAt(State state) {
        return new Call.Finalize(params, allSigned(state.withStage(State.Stage.FINAL)));
    }

    Call.Settle settle(State state, Call.Outcome... children) {
        return new Call.Settle(params, state, List.of(children));
    }

    private List<Bytes> signatures(int firstMember, int memberLimit, Statement statement) {
        return IntStream.range(firstMember, memberLimit)
                .mapToObj(member -> sign(member, statement))
                .toList();
    }
}
