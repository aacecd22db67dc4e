package dev.sluice.conformance;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Asset;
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
import dev.sluice.spi.Backend;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A hand-made channel whose members' keys the test holds. Amounts are whole units: for each asset, end 0 then end 1. */
final class Draft {
    /** A period that no test waits for. */
    static final long LONG_PERIOD = 7 * 24 * 3600;

    /** What is to be made. */
    static final class Builder {
        private final List<Probe> ends;
        private Params.Kind kind = Params.Kind.LEDGER;
        private List<Asset> assets;
        private long period = LONG_PERIOD;
        private int intermediaries;
        private long loanEnd;
        private TicTacToe.@Nullable Board board;

        Builder(Rig rig, Probe opener, Probe peer) {
            ends = List.of(opener, peer);
            assets = List.of(rig.coin());
        }

        Builder assets(Asset... held) {
            assets = List.of(held);
            return this;
        }

        Builder period(long seconds) {
            period = seconds;
            return this;
        }

        Builder child() {
            kind = Params.Kind.CHILD;
            return this;
        }

        Builder through(int count, long lentUntil) {
            intermediaries = count;
            loanEnd = lentUntil;
            return child();
        }

        Builder game(TicTacToe.Board opening) {
            board = opening;
            return this;
        }

        /** The channel, watched by both ends, with nothing deposited. */
        Draft unfunded(long... opening) {
            Draft draft = new Draft(this, opening);
            ends.forEach(end -> end.watch(draft));
            return draft;
        }

        /** The channel, after each end has made its deposit and seen the other's. */
        Draft funded(long... opening) {
            Draft draft = unfunded(opening);
            Funds funds = draft.params.opening();
            for (int end = 0; end < 2; end++) {
                if (!funds.isZero(end)) {
                    ends.get(end).send(new Call.Deposit(draft.params, end, funds.ofEnd(end)));
                }
            }
            ends.forEach(end ->
                    end.awaitLatest(draft.id, record -> record.deposited().equals(funds)));
            return draft;
        }
    }

    private final List<Asset> assets;
    private final Scheme scheme;
    private final List<Signer> keys;
    private final Params params;
    private final ChannelId id;

    private Draft(Builder plan, long... opening) {
        Backend backend = plan.ends.get(0).backend();
        assets = plan.assets;
        scheme = backend.scheme();
        keys = IntStream.range(0, 2 + plan.intermediaries)
                .mapToObj(member -> newKey(plan.ends.get(member % 2)))
                .toList();
        params = new Params(
                plan.kind,
                List.of(
                        new End(keys.get(0).publicKey(), plan.ends.get(0).account()),
                        new End(keys.get(1).publicKey(), plan.ends.get(1).account())),
                keys.stream().skip(2).map(Signer::publicKey).toList(),
                assets.stream().map(Asset::id).toList(),
                funds(opening),
                plan.board == null ? Bytes.EMPTY : backend.appId(Rig.GAME.name()),
                plan.board == null ? Bytes.EMPTY : Rig.GAME.encode(plan.board),
                plan.period,
                plan.loanEnd);
        id = scheme.channelId(params);
    }

    static Signer newKey(Probe owner) {
        return owner.backend()
                .wallet()
                .channelKey(Sha256Scheme.sha256(Bytes.utf8(UUID.randomUUID().toString())));
    }

    Params params() {
        return params;
    }

    ChannelId id() {
        return id;
    }

    Funds funds(long... cells) {
        return Funds.of(assets.size(), (asset, end) -> Rig.units(assets.get(asset), cells[asset * 2 + end]));
    }

    List<BigInteger> totals(long... wholeUnits) {
        return IntStream.range(0, assets.size())
                .mapToObj(asset -> Rig.units(assets.get(asset), wholeUnits[asset]))
                .toList();
    }

    State state(long version, long... balances) {
        return params.openingState().withVersion(version).withPosition(funds(balances), params.appData());
    }

    State state(long version, Funds balances, Funds credited, Funds released) {
        return new State(version, State.Stage.OPEN, balances, Locks.NONE, params.appData(), credited, released);
    }

    State locking(long version, Funds balances, List<Lock> locks) {
        State opening = params.openingState();
        return new State(
                version,
                State.Stage.OPEN,
                balances,
                Locks.of(locks),
                Bytes.EMPTY,
                opening.credited(),
                opening.released());
    }

    Bytes digest(Statement statement) {
        return scheme.digest(id, statement);
    }

    Bytes sign(int member, Statement statement) {
        return sign(member, id, statement);
    }

    Bytes sign(int member, ChannelId channel, Statement statement) {
        return keys.get(member).sign(scheme.digest(channel, statement));
    }

    /** The signatures of the members from {@code first} up to, but not including, {@code limit}. */
    List<Bytes> signatures(int first, int limit, Statement statement) {
        return IntStream.range(first, limit)
                .mapToObj(member -> sign(member, statement))
                .toList();
    }

    List<Bytes> certificates() {
        return signatures(2, params.members(), new Statement.Certificate());
    }

    SignedState coSigned(State state) {
        return state.equals(params.openingState())
                ? SignedState.unsigned(state)
                : new SignedState(state, signatures(0, 2, new Statement.Agreement(state)), certificates());
    }

    Call.Deposit deposit(int end, long... wholeUnits) {
        return new Call.Deposit(params, end, totals(wholeUnits));
    }

    Call withdraw(State state, int end, long expiry) {
        Bytes authorisation = sign(end, new Statement.Withdrawal(state.version(), expiry));
        return new Call.Withdraw(params, coSigned(state), end, expiry, authorisation);
    }

    Call register(State state) {
        return register(coSigned(state), 0);
    }

    Call register(SignedState signed, int member) {
        Bytes authorisation = sign(member, new Statement.Dispute(signed.state().version()));
        return new Call.Register(params, signed, member, authorisation);
    }

    Call refute(State state) {
        return new Call.Refute(params, coSigned(state));
    }

    Call.Move move(State from, Position<TicTacToe.Board> to, int mover) {
        Position<Bytes> encoded = new Position<>(Rig.GAME.encode(to.data()), to.balances());
        Bytes signature = sign(mover, new Statement.Move(Rules.afterMove(from, encoded)));
        return new Call.Move(params, from, encoded, mover, signature, certificates());
    }

    Call finalizeAt(State state) {
        return finalizeAt(state, params.members());
    }

    Call finalizeAt(State state, int signers) {
        State last = state.withStage(State.Stage.FINAL);
        return new Call.Finalize(
                params, new SignedState(last, signatures(0, signers, new Statement.Agreement(last)), List.of()));
    }

    Call settle(State state, Call.Outcome... children) {
        return new Call.Settle(params, state, List.of(children));
    }

    Call.Outcome finalOutcome(State state) {
        return new Call.Outcome(params, state.withStage(State.Stage.FINAL));
    }
}
