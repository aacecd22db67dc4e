package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.ChainRecord;
import dev.sluice.model.State;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

/** What a backend tells its client, and when. */
interface ReportCases {
    @Test
    default void aNewChannelIsReportedAsUntouchedAndThenAsItChanges(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).unfunded(2, 3);
        ChainRecord untouched = ChainRecord.untouched(channel.params());
        bob.awaitSettled(channel, untouched);

        alice.send(channel.deposit(0, 2));

        bob.awaitSettled(channel, untouched.withTotals(channel.funds(2, 0), channel.funds(0, 0)));
    }

    @Test
    default void theTimeIsReportedWithoutNewBlocksAndFollowsTheChain(Rig rig) {
        Probe alice = rig.probe("alice");
        long before = alice.now();
        alice.catchUp();

        alice.pass(1);

        assertThat(alice.now()).isGreaterThan(before);
        assertThat(alice.backend().shortestChallengePeriod()).isPositive().isLessThanOrEqualTo(rig.period());
    }

    @Test
    default void aLateWatcherLearnsAllThatHappened(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft channel = rig.draft(alice, rig.probe("bob")).funded(6, 4);
        State withdrawing = channel.state(2, channel.funds(5, 4), channel.funds(6, 4), channel.funds(1, 0));
        State newest = channel.state(5, channel.funds(2, 7), channel.funds(6, 4), channel.funds(1, 0));
        alice.send(channel.withdraw(withdrawing, 0, alice.now() + Draft.LONG_PERIOD));
        alice.send(channel.register(withdrawing));
        alice.send(channel.refute(newest));
        long deadline = alice.awaitDispute(channel.id()).deadline();

        Probe late = rig.probe("late");
        late.watch(channel);

        ChainRecord expected = new ChainRecord(
                ChainRecord.Phase.DISPUTED,
                newest,
                deadline,
                0,
                channel.funds(6, 4),
                channel.funds(1, 0),
                BigInteger.ZERO);
        assertThat(late.latest(channel)).isEqualTo(expected);
        late.awaitSettled(channel, expected);
    }

    @Test
    default void afterARestartWhatWasMissedIsReportedBeforeTheTime(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft channel = rig.draft(alice, bob).funded(6, 4);
        bob.stop();
        alice.send(channel.register(channel.state(1, 7, 3)));
        ChainRecord disputed = alice.awaitDispute(channel.id());

        bob.start();
        assertThat(bob.latest(channel)).isEqualTo(disputed);
        bob.stop();
        bob.loseStore();
        bob.start();
        assertThat(bob.latest(channel)).isEqualTo(disputed);
    }

    @Test
    default void anUnwatchedChannelIsNotReportedUntilItIsWatchedAgain(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft dropped = rig.draft(alice, bob).unfunded(1, 0);
        Draft kept = rig.draft(alice, bob).unfunded(1, 0);
        bob.unwatch(dropped);
        bob.catchUp();

        alice.send(dropped.deposit(0, 1));
        alice.send(kept.deposit(0, 1));

        bob.awaitSettled(kept, alice.latest(kept));
        assertThat(bob.latest(dropped)).isEqualTo(ChainRecord.untouched(dropped.params()));
        bob.watch(dropped);
        bob.awaitSettled(dropped, alice.latest(dropped));
    }
}
