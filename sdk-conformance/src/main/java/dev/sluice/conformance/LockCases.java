package dev.sluice.conformance;

import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static dev.sluice.error.ChainException.Reason.NOTHING_TO_DO;
import static dev.sluice.error.ChainException.Reason.TOO_EARLY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Child channels on chain, and the locks that fund them. */
interface LockCases {
    @Test
    default void aConcludedLedgerPaysItsFreeBalancesAtOnceAndEachLockOnceWhenItsChildHasConcluded(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft ledger = rig.draft(alice, bob).assets(rig.coin(), rig.token()).funded(10, 10, 5, 5);
        Draft straight = rig.draft(alice, bob).child().unfunded(3, 3);
        Draft swapped = rig.draft(bob, alice).child().assets(rig.token()).unfunded(2, 2);
        Draft unrelated = rig.draft(alice, bob).child().unfunded(3, 3);
        List<Lock> locks = List.of(
                new Lock(straight.id(), ledger.totals(6, 0), false), new Lock(swapped.id(), ledger.totals(0, 4), true));
        State last = ledger.locking(2, ledger.funds(7, 7, 3, 3), locks).withStage(State.Stage.FINAL);
        Call.Outcome first = straight.finalOutcome(straight.state(5, 1, 5));
        Call.Outcome second = swapped.finalOutcome(swapped.state(5, 1, 3));

        alice.send(ledger.finalizeAt(last));
        alice.holder().hasGained(-3, -2);
        alice.isRefused(ledger.settle(last, second), TOO_EARLY);
        alice.send(swapped.finalizeAt(second.state()));
        alice.send(unrelated.finalizeAt(first.state()));
        alice.isRefused(ledger.settle(last, swapped.finalOutcome(swapped.state(5, 0, 4))), MALFORMED);
        alice.isRefused(ledger.settle(last, unrelated.finalOutcome(first.state())), MALFORMED);
        alice.send(ledger.settle(last, second));
        assertThat(alice.latest(ledger).paidLocks()).isEqualTo(0b10);
        alice.isRefused(ledger.settle(last, second), NOTHING_TO_DO);
        alice.send(straight.finalizeAt(first.state()));
        alice.send(ledger.settle(last, second, first));

        assertThat(alice.latest(ledger).paidLocks()).isEqualTo(0b11);
        alice.holder().hasGained(-2, 1);
        bob.holder().hasGained(2, -1);
    }

    @Test
    default void aLockNeverPaysMoreThanItHolds(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft ledger = rig.draft(alice, bob).funded(4, 0);
        Draft child = rig.draft(alice, bob).child().unfunded(3, 0);
        List<Lock> small = List.of(new Lock(child.id(), ledger.totals(1), false));
        State last = ledger.locking(1, ledger.funds(3, 0), small).withStage(State.Stage.FINAL);
        alice.isRefused(child.finalizeAt(child.locking(1, child.funds(2, 0), small)), MALFORMED);
        alice.isRefused(
                child.finalizeAt(child.state(1, child.funds(0, 4), child.funds(4, 0), child.funds(0, 0))), MALFORMED);
        alice.send(child.finalizeAt(child.state(1, 0, 3)));
        alice.send(ledger.finalizeAt(last));

        alice.isRefused(ledger.settle(last, child.finalOutcome(child.state(1, 0, 3))), MALFORMED);

        bob.hasGained(0);
    }

    @Test
    default void aVirtualChannelNeedsEveryIntermediaryToAdvanceOrToConcludeAtOnce(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft virtual = rig.draft(alice, rig.probe("bob"))
                .through(2, alice.now() + Draft.LONG_PERIOD)
                .unfunded(2, 2);
        State state = virtual.state(1, 1, 3);
        List<Bytes> ends = virtual.coSigned(state).signatures();
        Bytes first = virtual.certificates().get(0);
        Bytes second = virtual.certificates().get(1);

        for (List<Bytes> wrong :
                List.of(List.<Bytes>of(), List.of(first), List.of(first, first), List.of(second, first))) {
            alice.isRefused(virtual.register(new SignedState(state, ends, wrong), 0), BAD_SIGNATURE, MALFORMED);
        }
        alice.isRefused(virtual.finalizeAt(state, 2), BAD_SIGNATURE, MALFORMED);
        alice.isRefused(virtual.finalizeAt(state, 3), BAD_SIGNATURE, MALFORMED);
        alice.send(virtual.register(SignedState.unsigned(virtual.params().openingState()), 3));
        alice.isRefused(
                new Call.Refute(virtual.params(), new SignedState(state, ends, List.of())), BAD_SIGNATURE, MALFORMED);
        alice.send(virtual.refute(state));
        alice.send(virtual.finalizeAt(state));

        assertThat(alice.latest(virtual).phase()).isEqualTo(ChainRecord.Phase.CONCLUDED);
    }

    @Test
    default void anUnfundedParentWithATinyPeriodCannotHurryAnothersChild(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe mallory = rig.probe("mallory");
        Draft child = rig.draft(alice, mallory).child().unfunded(2, 2);
        State old = child.state(1, 0, 4);
        mallory.send(child.register(old));
        ChainRecord before = alice.awaitDispute(child.id());
        Draft parent = rig.draft(mallory, alice).period(1).unfunded(0, 0);
        State naming = parent.locking(1, parent.funds(0, 0), List.of(new Lock(child.id(), parent.totals(0), false)));
        mallory.send(parent.register(naming));
        mallory.passUntil(mallory.awaitDispute(parent.id()).deadline());

        mallory.send(parent.settle(naming));
        mallory.isRefused(parent.settle(naming, new Call.Outcome(child.params(), old)), TOO_EARLY);

        alice.send(child.refute(child.state(2, 4, 0)));
        assertThat(alice.latest(child).deadline()).isEqualTo(before.deadline());
    }

    @Test
    default void aLedgerWithTheMostChildrenCanBeDisputed(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Draft ledger = rig.draft(alice, bob).funded(2, 0);
        Draft child = rig.draft(alice, bob).child().unfunded(2, 0);
        List<Lock> locks = new ArrayList<>();
        while (locks.size() < Limits.MAX_LOCKS - 1) {
            ChannelId other = new ChannelId(Sha256Scheme.sha256(Bytes.utf8("child " + locks.size())));
            locks.add(new Lock(other, ledger.totals(0), false));
        }
        locks.add(new Lock(child.id(), ledger.totals(2), false));
        State full = ledger.locking(1, ledger.funds(0, 0), locks);

        alice.send(ledger.register(full));
        assertThat(bob.awaitDispute(ledger.id()).state()).isEqualTo(full);
        alice.send(ledger.finalizeAt(full));
        alice.send(child.finalizeAt(child.state(1, 0, 2)));
        alice.send(ledger.settle(full.withStage(State.Stage.FINAL), child.finalOutcome(child.state(1, 0, 2))));

        assertThat(alice.latest(ledger).paidLocks()).isEqualTo(BigInteger.ONE.shiftLeft(Limits.MAX_LOCKS - 1));
        bob.hasGained(2);
    }
}
