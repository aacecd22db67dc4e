package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.api.Terms;
import dev.sluice.core.Sluice;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain.User;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The life of a payment channel: open, pay both ways, settle. */
final class Walkthrough implements Main.Script {
    private final int payments;

    Walkthrough(Arguments arguments) {
        payments = arguments.number("--payments", 100, 0, 1_000_000);
    }

    @Override
    public void run(Stage stage) {
        Asset coin = stage.chain().nativeAsset();
        stage.step("Alice and Bob have accounts on the chain");
        User aliceUser = stage.accounts().newUser("Alice");
        User bobUser = stage.accounts().newUser("Bob");
        stage.accounts().show();

        stage.step("Each starts a client, with its own keys and its own store");
        try (Client alice = startAlice(aliceUser, stage.folder("alice"));
                Client bob = startBob(bobUser, stage.folder("bob"), coin.amount("1"))) {
            stage.say(
                    "Bob listens at %s; Alice only dials out",
                    bob.asPeer().addresses().get(0));

            stage.step("Alice offers a channel, Bob accepts, and both deposit");
            Offer offer = Offer.to(bob.asPeer())
                    .deposit(coin.amount("2"))
                    .peerDeposit(coin.amount("1"))
                    .challengePeriod(Duration.ofHours(24));
            Channel channel = alice.open(offer).join();
            Channel bobsChannel = bob.channel(channel.id()).orElseThrow();
            stage.say("Channel %s is open", channel.id());
            stage.show(alice, channel);

            stage.step("They make " + payments + " payments in turn, with no transaction");
            Amount price = coin.amount("0.000003");
            Amount refund = coin.amount("0.000001");
            for (int number = 1; number <= payments; number++) {
                if (number % 2 == 1) {
                    channel.pay(Payment.of(price).reference("article " + number))
                            .join();
                } else {
                    bobsChannel.pay(refund).join();
                }
            }
            Amount alicePaid = price.times((payments + 1) / 2);
            Amount bobPaid = refund.times(payments / 2);
            stage.say("Alice paid %s and Bob paid %s; each payment was signed by both and on disk", alicePaid, bobPaid);
            stage.show(alice, Waits.viewOf(alice, bobsChannel));

            stage.step("Alice closes the channel, and one transaction pays both out");
            channel.close().join();
            bobsChannel.whenClosed().join();
            stage.accounts().show();
            stage.accounts().expect(alice.account(), bobPaid, alicePaid);
            stage.accounts().expect(bob.account(), alicePaid, bobPaid);
            stage.showCosts();
        }
    }

    private static Client startAlice(User user, Path folder) {
        return Sluice.client().backend(user).store("mapdb:" + folder).start();
    }

    private static Client startBob(User user, Path folder, Amount most) {
        return Sluice.client()
                .backend(user)
                .store("mapdb:" + folder)
                .listen("tcp://127.0.0.1:0")
                .onOffer(offer -> {
                    Terms terms = offer.terms();
                    boolean onlyCoins = terms.assets().equals(List.of(most.asset()));
                    if (onlyCoins && terms.deposit(most.asset()).compareTo(most) <= 0) {
                        offer.accept();
                    } else {
                        offer.refuse("I put in at most " + most);
                    }
                })
                .start();
    }
}
