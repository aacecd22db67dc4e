package dev.sluice.conformance;

import static dev.sluice.error.ChainException.Reason.BAD_MOVE;
import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static dev.sluice.error.ChainException.Reason.STALE;
import static dev.sluice.error.ChainException.Reason.TOO_EARLY;
import static dev.sluice.error.ChainException.Reason.TOO_LATE;
import static dev.sluice.error.ChainException.Reason.UNBACKED;
import static dev.sluice.error.ChainException.Reason.WRONG_PHASE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Registering, refuting and settling. */
interface DisputeCases {
    @Test
    default void aHigherStateReplacesTheRegisteredOneAndTheDeadlineStays(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).funded(5, 5);
        State old = channel.state(2, 8, 2);
        State newer = channel.state(3, 1, 9);
        bob.isRefused(channel.refute(newer), WRONG_PHASE);
        bob.isRefused(channel.settle(channel.params().openingState()), WRONG_PHASE);
        long before = alice.now();

        alice.send(channel.register(old));
        long deadline = bob.awaitDispute(channel.id()).deadline();
        assertThat(deadline).isGreaterThanOrEqualTo(before + Draft.LONG_PERIOD);
        bob.isRefused(channel.register(newer), WRONG_PHASE);
        bob.isRefused(channel.refute(channel.state(1, 0, 10)), STALE);
        bob.isRefused(channel.refute(channel.state(2, 0, 10)), STALE);
        bob.isRefused(channel.refute(channel.state(3, 0, 11)), MALFORMED);
        bob.isRefused(channel.refute(newer.withPosition(newer.balances(), Bytes.utf8("data"))), MALFORMED);
        bob.isRefused(channel.refute(newer.withStage(State.Stage.FINAL)), MALFORMED);
        bob.isRefused(
                channel.refute(channel.state(3, channel.funds(0, 11), channel.funds(5, 6), channel.funds(0, 0))),
                UNBACKED);
        bob.isRefused(
                new Call.Refute(
                        channel.params(),
                        new SignedState(newer, channel.coSigned(old).signatures(), List.of())),
                BAD_SIGNATURE);
        bob.isRefused(new Call.Finalize(channel.params(), channel.coSigned(newer)), MALFORMED, BAD_SIGNATURE);
        bob.isRefused(channel.move(old, new Position<>(TicTacToe.Board.EMPTY, old.balances()), 1), BAD_MOVE, TOO_EARLY);
        bob.pass(1);
        bob.send(channel.refute(newer));

        assertThat(bob.latest(channel).state()).isEqualTo(newer);
        assertThat(bob.latest(channel).deadline()).isEqualTo(deadline);
        bob.isRefused(channel.settle(newer), TOO_EARLY);
        alice.hasGained(-5);
    }

    @Test
    default void aFinalStateEndsADisputeAtOnceEvenIfAHigherStateIsRegistered(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).funded(5, 5);
        alice.send(channel.register(channel.state(9, 10, 0)));

        alice.send(channel.finalizeAt(channel.state(4, 3, 7)));

        alice.hasGained(-2);
        bob.hasGained(2);
    }

    @Test
    default void whenThePeriodEndsTheStateThatStandsIsPaidOut(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft.Builder plan = rig.draft(alice, bob).period(rig.period().toSeconds());
        Draft halfFunded = plan.unfunded(4, 6);
        alice.send(halfFunded.deposit(0, 4));
        Draft paid = plan.assets(rig.coin(), rig.token()).funded(5, 5, 0, 8);
        Draft stoppedGame = plan.game(TicTacToe.Board.EMPTY).funded(1, 0, 0, 0);
        State standing = paid.state(3, 2, 8, 7, 1);
        State stopped = stoppedGame.state(1, 1, 0, 0, 0).withStage(State.Stage.STOPPED);
        alice.send(halfFunded.register(halfFunded.params().openingState()));
        alice.send(stoppedGame.register(stopped));
        alice.send(paid.register(standing));

        for (Draft channel : List.of(halfFunded, stoppedGame, paid)) {
            alice.passUntil(alice.awaitDispute(channel.id()).deadline());
        }

        alice.isRefused(paid.refute(paid.state(4, 10, 0, 8, 0)), TOO_LATE);
        alice.isRefused(paid.settle(paid.state(3, 10, 0, 8, 0)), MALFORMED);
        alice.isRefused(stoppedGame.move(stopped, TicTacToe.play(Rig.position(stopped), 4), 0), TOO_LATE);
        alice.send(paid.settle(standing));
        alice.send(stoppedGame.settle(stopped));
        alice.send(halfFunded.settle(halfFunded.params().openingState()));
        alice.holder().hasGained(-3, 7);
        bob.holder().hasGained(3, -7);
    }
}
