package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.examples.support.Accounts;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Asset;
import java.util.concurrent.CompletableFuture;

/** One channel holds the chain's coin and a token, and money goes in and out while it stays open. */
final class Tokens implements Main.Script {
    @Override
    public void run(Stage stage) {
        Accounts accounts = stage.accounts();
        Asset coin = stage.chain().nativeAsset();
        stage.step("Alice and Bob open a channel with " + coin + " and a token");
        Asset token = accounts.newToken("GOLD", 6);
        Client alice = stage.start(stage.client(accounts.newUser("Alice")));
        Client bob = stage.start(stage.client(accounts.newUser("Bob")).onOffer(IncomingOffer::accept));
        accounts.show();
        Offer offer = Offer.to(bob.asPeer()).deposit(token.amount("20")).peerDeposit(coin.amount("1"));
        Channel channel = alice.open(offer).join();
        Channel bobsChannel = Waits.viewOf(bob, channel);
        stage.show(alice, channel);

        stage.step("Alice pays in tokens, and Bob in coins");
        channel.pay(token.amount("15")).join();
        bobsChannel.pay(coin.amount("0.25")).join();
        stage.show(bob, bobsChannel);

        stage.step("Alice runs low and tops up; payments go on while her deposit is made");
        CompletableFuture<Void> topUp = channel.topUp(token.amount("30"));
        channel.pay(token.amount("2.5")).join();
        topUp.join();
        stage.show(alice, channel);
        accounts.expectLoss(alice.account(), token.amount("50"));

        stage.step("Bob withdraws part of his tokens, and the channel stays open");
        bobsChannel.withdraw(token.amount("12")).join();
        stage.show(bob, bobsChannel);
        accounts.expectGain(bob.account(), token.amount("12"));

        stage.step("Alice pays again, in both assets at once");
        channel.pay(Payment.of(token.amount("10")).andPay(coin.amount("0.05"))).join();
        stage.show(alice, channel);

        stage.step("They settle");
        channel.close().join();
        accounts.show();
        accounts.expectLoss(alice.account(), token.amount("27.5"));
        accounts.expectGain(alice.account(), coin.amount("0.2"));
        accounts.expectGain(bob.account(), token.amount("27.5"));
        accounts.expectLoss(bob.account(), coin.amount("0.2"));
        stage.showCosts();
    }
}
