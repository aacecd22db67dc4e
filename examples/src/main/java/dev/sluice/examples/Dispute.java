package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.Sluice;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.Folders;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain.User;
import java.io.IOException;
import java.nio.file.Path;

/** Mallory tries to settle an old state. Alice's client refutes it, or her watchtower does while she is away. */
final class Dispute implements Main.Script {
    private final boolean withTower;

    Dispute(Arguments arguments) {
        withTower = arguments.has("--tower");
    }

    @Override
    public void run(Stage stage) throws IOException {
        Asset coin = stage.chain().nativeAsset();
        stage.step("Alice and Mallory open a channel");
        User aliceUser = stage.accounts().newUser("Alice");
        User malloryUser = stage.accounts().newUser("Mallory");
        ClientBuilder aliceBuilder = Sluice.client().backend(aliceUser).store(stage.storeOf(aliceUser));
        if (withTower) {
            aliceBuilder.tower(TowerProcess.start(stage, aliceUser.account()));
        }
        stage.accounts().show();
        Client alice = stage.start(aliceBuilder);
        Client mallory = stage.start(stage.client(malloryUser).onOffer(IncomingOffer::accept));
        Offer offer = Offer.to(mallory.asPeer())
                .deposit(coin.amount("1"))
                .peerDeposit(coin.amount("1"))
                .challengePeriod(stage.chain().challengePeriod().multipliedBy(2));
        Channel channel = alice.open(offer).join();

        stage.step("Alice pays Mallory, who keeps a copy of her store from this moment");
        channel.pay(coin.amount("0.5")).join();
        stage.show(alice, channel);
        mallory.close();
        Path backup = stage.folder("backup");
        Folders.copy(stage.folder("Mallory"), backup);

        stage.step("Mallory pays Alice");
        mallory = stage.start(stage.client(malloryUser));
        alice.connect(mallory.asPeer());
        Channel mallorysChannel = Waits.viewOf(mallory, channel);
        long newest = mallorysChannel.pay(coin.amount("1.25")).join().version();
        stage.show(alice, Waits.viewOf(alice, mallorysChannel));
        mallory.close();

        if (withTower) {
            stage.step("Alice switches her client off, once her tower has the newest state");
            Waits.until("the tower", () -> channel.status().towerVersions().containsValue(newest));
            alice.close();
        }

        stage.step("Mallory goes back to her copy, and registers its old state on chain");
        // Listening nowhere, the client cannot learn from Alice that it is out of date.
        Client cheater = stage.start(Sluice.client().backend(malloryUser).store("mapdb:" + backup));
        Channel stale = cheater.channel(channel.id()).orElseThrow();
        stage.show(cheater, stale);
        stale.forceClose();

        stage.step((withTower ? "The tower" : "Alice's client") + " refutes it, with no call from anyone");
        Waits.until("the refutation", () -> stale.status().version() >= newest);
        stage.show(cheater, stale);

        stage.step("The challenge period ends, and the chain pays out the newest state");
        if (withTower) {
            stage.waitOutDisputes(stale.whenClosed());
        } else {
            cheater.close();
            stage.waitOutDisputes(channel.whenClosed());
        }
        stage.accounts().show();
        stage.accounts().expectGain(aliceUser.account(), coin.amount("0.75"));
        stage.accounts().expectLoss(malloryUser.account(), coin.amount("0.75"));
        stage.showCosts();
    }
}
