package dev.sluice.conformance;

import static dev.sluice.error.ChainException.Reason.BAD_MOVE;
import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static dev.sluice.error.ChainException.Reason.TOO_EARLY;
import static dev.sluice.error.ChainException.Reason.TOO_LATE;
import static dev.sluice.error.ChainException.Reason.WRONG_PHASE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.apps.TicTacToe;
import dev.sluice.apps.TicTacToe.Board;
import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Apps on chain. */
interface MoveCases {
    @Test
    default void theOnChainRuleOfTicTacToeAgreesWithTheJavaRule(Rig rig) {
        Funds stakes = Funds.of(2, (asset, end) -> BigInteger.valueOf(3L + asset + end));
        AppAgreement.check(rig.chain(), Rig.GAME, new Position<>(Board.EMPTY, stakes), MoveCases::anyMove, 1, 30);
    }

    @Test
    default void aMoveCannotBeForcedFromAnOldStateDuringRefutation(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft game = rig.draft(alice, rig.probe("bob")).game(aboutToBeWon()).funded(1, 1);
        State old = game.params().openingState();
        Call winning = game.move(old, TicTacToe.play(Rig.position(old), 2), 0);
        alice.isRefused(winning, WRONG_PHASE);
        alice.send(game.register(old));

        alice.isRefused(winning, TOO_EARLY);

        alice.send(game.refute(old.withVersion(1)));
    }

    @Test
    default void forcedMovesFollowRefutationAndOneThatEndsTheGameIsPaidOut(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        long period = 2 * rig.period().toSeconds();
        Draft.Builder plan = rig.draft(alice, bob).period(period).game(aboutToBeWon());
        Draft game = plan.funded(3, 4);
        Draft lent = plan.through(1, alice.now() + Draft.LONG_PERIOD).unfunded(1, 1);
        Draft overdue = plan.through(1, alice.now()).unfunded(1, 1);
        State opening = game.params().openingState();
        State child = lent.params().openingState();
        alice.send(overdue.register(child));
        alice.send(lent.register(child));
        alice.send(game.register(opening));
        long deadline = alice.awaitDispute(game.id()).deadline();
        alice.passUntil(deadline);

        Call.Move childMove = lent.move(child, TicTacToe.play(Rig.position(child), 8), 0);
        alice.isRefused(with(childMove, childMove.signature(), List.of()), BAD_SIGNATURE, MALFORMED);
        alice.isRefused(lent.move(child, TicTacToe.play(Rig.position(child), 8), 2), MALFORMED);
        alice.send(childMove);
        Position<Board> won = TicTacToe.play(Rig.position(opening), 2);
        Call.Move winning = game.move(opening, won, 0);
        alice.isRefused(game.settle(opening), TOO_EARLY);
        alice.isRefused(game.move(opening, won, 1), BAD_MOVE);
        alice.isRefused(with(winning, game.move(opening, won, 1).signature(), List.of()), BAD_SIGNATURE);
        alice.isRefused(game.move(opening, new Position<>(won.data(), game.funds(8, 0)), 0), MALFORMED);
        alice.isRefused(game.move(opening.withVersion(1), won, 0), MALFORMED);
        alice.send(winning);

        ChainRecord moved = alice.awaitDispute(game.id());
        State last = Rules.afterMove(opening, winning.to());
        assertThat(moved.state()).isEqualTo(last);
        assertThat(moved.moves()).isEqualTo(1);
        assertThat(moved.deadline()).isGreaterThanOrEqualTo(deadline + period);
        alice.isRefused(game.refute(opening.withVersion(9)), TOO_LATE);
        alice.isRefused(game.finalizeAt(opening), TOO_LATE);
        alice.isRefused(game.settle(last), TOO_EARLY);
        alice.isRefused(overdue.move(child, TicTacToe.play(Rig.position(child), 2), 0), TOO_LATE);
        alice.send(overdue.settle(child));
        alice.passUntil(moved.deadline());
        alice.isRefused(game.move(last, won, 1), TOO_LATE);
        alice.send(game.settle(last));
        alice.hasGained(4);
        bob.hasGained(-4);
    }

    /** End 0 is to move, and wins with cell 2. */
    private static Board aboutToBeWon() {
        return new Board(List.of(1, 1, 0, 2, 2, 0, 0, 0, 0), 0);
    }

    private static Position<Board> anyMove(Position<Board> from, Random random) {
        int[] free = IntStream.range(0, 9)
                .filter(cell -> from.data().cells().get(cell) == 0)
                .toArray();
        return TicTacToe.play(from, free[random.nextInt(free.length)]);
    }

    private static Call with(Call.Move move, Bytes signature, List<Bytes> certificates) {
        return new Call.Move(move.params(), move.from(), move.to(), move.mover(), signature, certificates);
    }
}
