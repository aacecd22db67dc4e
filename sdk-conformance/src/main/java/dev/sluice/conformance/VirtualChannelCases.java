package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Channels through intermediaries. */
interface VirtualChannelCases {
    @Test
    default void paymentsGoBothWaysThroughTwoIntermediariesWhoEarnTheirFeesWithNoTransaction(Rig rig) {
        Scene scene = new Scene(rig);
        IntermediaryPolicy policy = IntermediaryPolicy.lending(scene.coins(20)).flatFee(scene.coins(1));
        Party alice = scene.party("alice");
        Party first = scene.party("first", builder -> builder.intermediary(policy));
        Party second = scene.party("second", builder -> builder.intermediary(policy));
        Party bob = scene.party("bob");
        Channel near = scene.ledger(alice, first, 10, 10);
        Channel middle = scene.ledger(second, first, 10, 10);
        Channel far = scene.ledger(second, bob, 10, 10);
        long transactions = rig.chain().usage().transactions();

        Offer offer = scene.of(Offer.to(bob.asPeer()), 6, 4).via(first.account(), second.account());
        Channel virtual = alice.open(bob, offer.maxFee(scene.coins(2)));
        alice.pay(bob, virtual, scene.coins(5));
        bob.pay(alice, virtual, scene.coins(2));
        done(virtual.close());

        alice.hasFree(near, 5);
        second.hasFree(middle, 14);
        bob.hasFree(far, 13);
        assertThat(rig.chain().usage().transactions()).isEqualTo(transactions);
        List.of(near.close(), middle.close(), far.close()).forEach(Patience::done);
        alice.hasGained(-5);
        first.hasGained(1);
        second.hasGained(1);
        bob.hasGained(3);
    }

    @Test
    default void whenAMemberVanishesAllArePaidAndTheOthersLedgerStaysOpen(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party hub = scene.party("hub", builder -> builder.intermediary(IntermediaryPolicy.lending(scene.coins(20))));
        Party bob = scene.party("bob");
        Channel near = scene.ledger(alice, hub, 10, 10);
        Channel far = scene.ledger(hub, bob, 10, 10);
        Channel virtual = alice.open(bob, scene.of(Offer.to(bob.asPeer()), 5, 5).via(hub.account()));
        bob.pay(alice, virtual, scene.coins(4));
        bob.vanish();

        // A short patience instead could run out on a busy machine, and take the others' ledger on chain too.
        scene.settle(virtual.forceClose(), far.forceClose());

        alice.hasFree(near, 14);
        alice.pay(hub, near, scene.coins(1));
        done(near.close());
        alice.hasGained(3);
        hub.hasGained(1);
        bob.hasGained(-4);
    }

    @Test
    default void anIntermediaryHasItsCapitalBackWhenTheLoanEnds(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party hub = scene.party("hub", builder -> builder.intermediary(IntermediaryPolicy.lending(scene.coins(20))));
        Party bob = scene.party("bob");
        Channel near = scene.ledger(alice, hub, 10, 0);
        Channel far = scene.ledger(hub, bob, 10, 0);
        Offer offer = scene.of(Offer.to(bob.asPeer()), 8, 0).via(hub.account());
        Channel virtual = alice.open(bob, offer.loan(rig.period().multipliedBy(3)));
        alice.pay(bob, virtual, scene.coins(2));

        scene.onlooker().passUntil(virtual.terms().loanEnd().orElseThrow().getEpochSecond());
        scene.settle(virtual.whenClosed(), bob.view(virtual).whenClosed());

        hub.hasFree(near, 2);
        hub.hasFree(far, 8);
        List.of(near.close(), far.close()).forEach(Patience::done);
        alice.hasGained(-2);
        hub.hasGained(0);
        bob.hasGained(2);
    }

    @Test
    default void theIntermediaryComesOutEvenWhicheverMemberWithholdsWhicheverMessage(Rig rig) {
        new Withholding(new Scene(rig)).run();
    }
}
