package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.done;
import static dev.sluice.error.ChainException.Reason.BAD_ASSET;
import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.INSUFFICIENT_FUNDS;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static dev.sluice.error.ChainException.Reason.NOTHING_TO_DO;
import static dev.sluice.error.ChainException.Reason.STALE;
import static dev.sluice.error.ChainException.Reason.TOO_LATE;
import static dev.sluice.error.ChainException.Reason.UNBACKED;
import static dev.sluice.error.ChainException.Reason.WRONG_PHASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.error.ChainException;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Funder;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Money going into a channel and out again, with no dispute to wait for. */
interface DepositCases {
    @Test
    default void aFinalStatePaysBothEndsAtOnceWhoeverSendsIt(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Probe stranger = rig.probe("stranger");
        Draft channel = rig.draft(alice, bob).assets(rig.token(), rig.coin()).funded(10, 20, 5, 1);
        alice.holder().hasGained(-5, -10);
        State last = channel.state(7, 27, 3, 2, 4);

        stranger.watch(channel);
        stranger.send(channel.finalizeAt(last));

        assertThat(stranger.latest(channel).phase()).isEqualTo(ChainRecord.Phase.CONCLUDED);
        assertThat(stranger.latest(channel).state()).isEqualTo(last.withStage(State.Stage.FINAL));
        stranger.isRefused(channel.finalizeAt(channel.state(8, 30, 0, 6, 0)), WRONG_PHASE);
        stranger.isRefused(channel.register(channel.state(8, 30, 0, 6, 0)), WRONG_PHASE);
        stranger.isRefused(channel.deposit(0, 11, 6), WRONG_PHASE);
        stranger.isRefused(channel.settle(last.withStage(State.Stage.FINAL)), NOTHING_TO_DO);
        alice.holder().hasGained(-3, 17);
        bob.holder().hasGained(3, -17);
        stranger.hasGained(0);
    }

    @Test
    default void aRepeatedDepositPaysOnceAlsoAcrossRestarts(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft channel = rig.draft(alice, rig.probe("bob"))
                .assets(rig.coin(), rig.token())
                .unfunded(4, 0, 6, 0);
        Call deposit = channel.deposit(0, 4, 6);

        List.of(alice.submit(deposit), alice.submit(deposit)).forEach(DepositCases::awaitRepeat);
        alice.holder().hasGained(-4, -6);
        CompletableFuture<Void> interrupted = alice.submit(channel.deposit(0, 5, 6));
        alice.stop();
        Patience.await("the end of a call that a stop overtook").until(interrupted::isDone);
        alice.start();
        awaitRepeat(alice.submit(channel.deposit(0, 5, 6)));
        alice.awaitLatest(channel.id(), record -> record.deposited().equals(channel.funds(5, 0, 6, 0)));
        alice.stop();
        alice.loseStore();
        alice.start();
        awaitRepeat(alice.submit(deposit));

        alice.holder().hasGained(-5, -6);
    }

    @Test
    default void manyDepositsAtOnceFromOneAccountAllArrive(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft.Builder plan = rig.draft(alice, rig.probe("bob")).assets(rig.coin(), rig.token());
        List<Draft> channels =
                Stream.generate(() -> plan.unfunded(1, 0, 2, 0)).limit(4).toList();

        channels.stream()
                .map(channel -> alice.submit(channel.deposit(0, 1, 2)))
                .toList()
                .forEach(Patience::done);

        channels.forEach(
                channel -> assertThat(alice.latest(channel).deposited()).isEqualTo(channel.funds(1, 0, 2, 0)));
        alice.holder().hasGained(-4, -8);
    }

    @Test
    default void aDepositThatCannotBeMadeTakesNothing(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).assets(rig.coin(), rig.token()).unfunded(1, 0, 1, 0);
        List<BigInteger> owned = Stream.of(rig.coin(), rig.token())
                .map(asset -> alice.backend().funder().balance(asset).units())
                .toList();
        assertThat(owned.get(1))
                .isEqualTo(rig.chain().balance(alice.account(), rig.token()).units());

        alice.isRefused(
                new Call.Deposit(channel.params(), 0, List.of(owned.get(0).add(BigInteger.ONE), BigInteger.ONE)),
                INSUFFICIENT_FUNDS);
        alice.isRefused(
                new Call.Deposit(
                        channel.params(),
                        0,
                        List.of(BigInteger.ONE, owned.get(1).add(BigInteger.ONE))),
                INSUFFICIENT_FUNDS);
        alice.isRefused(new Call.Deposit(channel.params(), 0, List.of(BigInteger.ONE)), MALFORMED);
        alice.isRefused(new Call.Deposit(channel.params(), 0, Collections.nCopies(3, BigInteger.ONE)), MALFORMED);
        Draft child = rig.draft(alice, bob).child().unfunded(1, 0);
        alice.isRefused(child.deposit(0, 1), MALFORMED);
        alice.isRefused(child.withdraw(child.state(1, 1, 0), 0, alice.now() + Draft.LONG_PERIOD), MALFORMED);

        alice.holder().hasGained(0, 0);
    }

    @Test
    default void aTokenIsKnownByItsIdAndAnUnknownOneIsRefused(Rig rig) {
        Funder funder = rig.probe("alice").backend().funder();
        byte[] unknown = rig.token().id().toArray();
        unknown[unknown.length - 1] ^= 0x10;

        assertThat(funder.nativeAsset()).isEqualTo(rig.coin());
        assertThat(funder.asset(rig.coin().symbol())).isEqualTo(rig.coin());
        assertThat(funder.asset(rig.token().id()))
                .isEqualTo(rig.token())
                .extracting(Asset::symbol, Asset::decimals)
                .containsExactly(rig.token().symbol(), rig.token().decimals());
        assertThatThrownBy(() -> funder.asset(Bytes.of(unknown)))
                .isInstanceOfSatisfying(
                        ChainException.class, e -> assertThat(e.reason()).isEqualTo(BAD_ASSET));
    }

    @Test
    default void aStateCannotPayOutMoreThanItsChannelHolds(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).unfunded(5, 5);
        rig.draft(alice, bob).funded(0, 20);
        alice.send(channel.deposit(0, 5));

        alice.isRefused(channel.finalizeAt(channel.state(1, 9, 1)), UNBACKED);
        alice.isRefused(channel.register(channel.state(1, 9, 1)), UNBACKED);
        alice.isRefused(channel.finalizeAt(channel.state(0, 9, 1)), MALFORMED);
        alice.isRefused(
                channel.finalizeAt(channel.state(1, channel.funds(6, 0), channel.funds(5, 0), channel.funds(0, 0))),
                MALFORMED);
        alice.send(channel.finalizeAt(channel.params().openingState()));

        alice.hasGained(0);
        bob.hasGained(-20);
    }

    @Test
    default void aDepositThatNoStateCreditsGoesBackToTheEndThatItWasFor(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).funded(5, 0);
        alice.send(channel.deposit(0, 9));
        alice.send(channel.deposit(1, 2));

        alice.send(channel.finalizeAt(channel.state(3, channel.funds(1, 5), channel.funds(6, 0), channel.funds(0, 0))));

        alice.hasGained(-11 + 1 + 3);
        bob.hasGained(5 + 2);
    }

    @Test
    default void aWithdrawalPaysTheDifferenceOnceAndShutsOutOlderStates(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).funded(10, 10);
        Funds credited = channel.funds(10, 10);
        State first = channel.state(2, channel.funds(7, 10), credited, channel.funds(3, 0));
        State second = channel.state(4, channel.funds(4, 10), credited, channel.funds(5, 1));
        long expiry = alice.now() + Draft.LONG_PERIOD;

        alice.isRefused(channel.withdraw(first, 0, alice.now() - Draft.LONG_PERIOD), TOO_LATE);
        for (Bytes wrong : List.of(
                channel.sign(1, new Statement.Withdrawal(2, expiry)),
                channel.sign(0, new Statement.Withdrawal(2, expiry - 1)),
                channel.sign(0, new Statement.Withdrawal(4, expiry)))) {
            alice.isRefused(
                    new Call.Withdraw(channel.params(), channel.coSigned(first), 0, expiry, wrong), BAD_SIGNATURE);
        }
        alice.isRefused(channel.withdraw(first, 1, expiry), NOTHING_TO_DO);
        alice.send(channel.withdraw(first, 0, expiry));
        alice.hasGained(-7);
        alice.isRefused(channel.withdraw(first, 0, expiry), NOTHING_TO_DO);
        alice.isRefused(channel.register(channel.state(1, 10, 10)), STALE);
        alice.isRefused(channel.register(channel.state(3, 10, 10)), UNBACKED);
        alice.isRefused(channel.finalizeAt(channel.state(3, 10, 10)), UNBACKED);
        alice.send(channel.withdraw(second, 0, expiry));
        alice.hasGained(-5);
        assertThat(alice.latest(channel).withdrawn()).isEqualTo(channel.funds(5, 0));

        alice.send(channel.register(SignedState.unsigned(second), 1));
        alice.isRefused(channel.withdraw(second, 1, expiry), WRONG_PHASE);
        alice.send(channel.finalizeAt(second));
        alice.hasGained(-1);
        bob.hasGained(1);
    }

    /** A backend may answer a repeat with success, or say that there is nothing to do. */
    private static void awaitRepeat(CompletableFuture<Void> deposit) {
        try {
            done(deposit);
        } catch (ChainException e) {
            assertThat(e.reason()).as(e.getMessage()).isEqualTo(NOTHING_TO_DO);
        }
    }
}
