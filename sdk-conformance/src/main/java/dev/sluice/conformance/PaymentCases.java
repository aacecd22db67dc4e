package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;
import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.error.RefusedException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Ledger channels between clients that cooperate. */
interface PaymentCases {
    @Test
    default void twoClientsOpenPayBothWaysAndCloseWithNoTransactionInBetween(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob");
        Channel channel = scene.ledger(alice, bob, 30, 20);
        alice.hasGained(-30);
        bob.hasGained(-20);
        long transactions = rig.chain().usage().transactions();

        IntStream.range(0, 10)
                .boxed()
                .flatMap(round ->
                        Stream.of(channel.pay(scene.coins(2)), bob.view(channel).pay(scene.coins(1))))
                .toList()
                .forEach(Patience::done);
        assertThat(rig.chain().usage().transactions()).isEqualTo(transactions);
        done(channel.close());
        done(bob.view(channel).whenClosed());

        alice.hasGained(-10);
        bob.hasGained(10);
    }

    @Test
    default void eachEndFundsItsOwnAssetAndTheyExchangeThem(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob", builder -> builder.onRequest(IncomingPayment::accept));
        Channel channel =
                alice.open(bob, scene.of(Offer.to(bob.asPeer()), 10, 0).peerDeposit(scene.tokens(40)));

        done(channel.pay(Payment.of(scene.coins(3)).andRequest(scene.tokens(12))));
        done(channel.request(scene.tokens(1)));
        assertThatThrownBy(() -> done(bob.view(channel).request(scene.coins(1))))
                .isInstanceOf(RefusedException.class);
        done(bob.view(channel).close());

        alice.holder().hasGained(-3, 13);
        bob.holder().hasGained(3, -13);
    }

    @Test
    default void aChannelThatOneEndFundsOutlivesARestartOfBoth(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob");
        Channel channel = scene.ledger(alice, bob, 10, 0);
        Payment payment = Payment.of(scene.coins(4)).id("invoice 1");
        done(channel.pay(payment));
        for (Party party : List.of(alice, bob)) {
            party.stop();
            party.start();
        }
        alice.client().connect(bob.asPeer());

        done(alice.view(channel).pay(payment));
        bob.pay(alice, channel, scene.coins(1));
        done(alice.view(channel).close());

        alice.hasGained(-3);
        bob.hasGained(3);
    }

    @Test
    default void paymentsContinueDuringTopUpsAndWithdrawals(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob");
        Channel channel = alice.open(bob, scene.of(Offer.to(bob.asPeer()), 5, 5).deposit(scene.tokens(1)));

        List<CompletableFuture<Void>> topUps =
                List.of(channel.topUp(scene.coins(10)), bob.view(channel).topUp(scene.tokens(8)));
        alice.pay(bob, channel, scene.coins(4));
        topUps.forEach(Patience::done);
        alice.holder().hasGained(-15, -1);
        alice.pay(bob, channel, scene.coins(9));
        CompletableFuture<Void> withdrawal = bob.view(channel).withdraw(scene.coins(12));
        bob.pay(alice, channel, scene.tokens(3));
        done(withdrawal);
        bob.holder().hasGained(7, -8);
        await("both ends to agree").until(() -> channel.status().peerBalance(rig.coin()), scene.coins(6)::equals);
        done(channel.close());

        alice.holder().hasGained(-13, 3);
        bob.holder().hasGained(13, -3);
    }
}
