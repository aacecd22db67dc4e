package dev.sluice.fabric.devnet;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.fabric.internal.common.FabricScheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A channel whose keys the test holds. It opens with 10 base units for end 0, and state n has paid n to end 1. */
final class Deal {
    static final long PERIOD = 300;

    private static final TicTacToe GAME = new TicTacToe();

    final Params params;
    final ChannelId id;
    private final Scheme scheme;
    private final List<Signer> keys;

    private Deal(Actor opener, Actor peer, boolean isGame, long loanEnd) {
        scheme = new FabricScheme(opener.deployment);
        keys = Stream.generate(() -> opener.member
                        .wallet()
                        .channelKey(Bytes.utf8(UUID.randomUUID().toString())))
                .limit(loanEnd == 0 ? 2 : 3)
                .toList();
        params = new Params(
                isGame ? Params.Kind.CHILD : Params.Kind.LEDGER,
                List.of(
                        new End(keys.get(0).publicKey(), opener.user.account()),
                        new End(keys.get(1).publicKey(), peer.user.account())),
                keys.stream().skip(2).map(Signer::publicKey).toList(),
                List.of(opener.deployment.nativeAsset().id()),
                Funds.zero(1).plus(0, 0, BigInteger.TEN),
                isGame ? Bytes.utf8(GAME.name()) : Bytes.EMPTY,
                isGame ? GAME.encode(TicTacToe.Board.EMPTY) : Bytes.EMPTY,
                PERIOD,
                loanEnd);
        id = scheme.channelId(params);
    }

    static Deal payments(Actor opener, Actor peer) {
        return new Deal(opener, peer, false, 0);
    }

    /** A child channel, so it needs no deposit. With a loan it has one intermediary. */
    static Deal game(Actor opener, Actor peer, long loanEnd) {
        return new Deal(opener, peer, true, loanEnd);
    }

    State state(long version) {
        State opening = params.openingState();
        return opening.withVersion(version)
                .withPosition(opening.balances().transfer(0, 0, BigInteger.valueOf(version)), opening.appData());
    }

    Call.Deposit deposit(long total) {
        return new Call.Deposit(params, 0, List.of(BigInteger.valueOf(total)));
    }

    Call register(long version) {
        return new Call.Register(params, signed(state(version)), 0, sign(0, new Statement.Dispute(version)));
    }

    Call refute(long version) {
        return new Call.Refute(params, signed(state(version)));
    }

    Call move(State from, int cell) {
        TicTacToe.Board board = GAME.decode(from.appData());
        Position<TicTacToe.Board> next = TicTacToe.play(new Position<>(board, from.balances()), cell);
        Position<Bytes> to = new Position<>(GAME.encode(next.data()), next.balances());
        Bytes signature = sign(board.turn(), new Statement.Move(Rules.afterMove(from, to)));
        return new Call.Move(params, from, to, board.turn(), signature, certificates());
    }

    Call finish(long version) {
        return new Call.Finalize(params, signed(state(version).withStage(State.Stage.FINAL)));
    }

    Call settle(State state) {
        return new Call.Settle(params, state, List.of());
    }

    private SignedState signed(State state) {
        Statement agreement = new Statement.Agreement(state);
        return new SignedState(state, List.of(sign(0, agreement), sign(1, agreement)), certificates());
    }

    private List<Bytes> certificates() {
        return keys.size() == 2 ? List.of() : List.of(sign(2, new Statement.Certificate()));
    }

    private Bytes sign(int member, Statement statement) {
        return keys.get(member).sign(scheme.digest(id, statement));
    }
}
