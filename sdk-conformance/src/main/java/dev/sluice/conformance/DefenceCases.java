package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;
import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Rules;
import dev.sluice.core.MemoryStore;
import dev.sluice.error.FundingException;
import dev.sluice.model.Amount;
import dev.sluice.model.Position;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Ledger channels with a peer that is silent or cheats. */
interface DefenceCases {
    @Test
    default void aClientLeavesAloneWhenItsPeerIsSilent(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice", Scene::impatient);
        Party bob = scene.party("bob");
        Channel channel = scene.ledger(alice, bob, 10, 10);
        bob.pay(alice, channel, scene.coins(6));
        bob.vanish();

        scene.settle(channel.close());

        alice.hasGained(6);
        bob.hasGained(-6);
    }

    @Test
    default void aPeerThatNeverFundsCostsOnlyFees(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice", builder -> Scene.impatient(builder.fundingTimeout(Duration.ofSeconds(2))));
        Party bob = scene.party("bob", Scene::impatient);
        Amount tooMuch = rig.chain().balance(bob.account(), rig.coin()).plus(scene.coins(1));

        CompletableFuture<Channel> opening =
                alice.client().open(scene.of(Offer.to(bob.asPeer()), 7, 0).peerDeposit(tooMuch));

        scene.passDisputesUntil(opening::isDone);
        assertThatThrownBy(() -> done(opening)).isInstanceOf(FundingException.class);
        scene.passDisputesUntil(() -> alice.client().channels().isEmpty());
        alice.hasGained(0);
        bob.hasGained(0);
    }

    @Test
    default void anOldStateIsRefutedAndTheNewestIsPaidOut(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party mallory = scene.party("mallory");
        Channel channel = scene.ledger(alice, mallory, 10, 10);
        alice.pay(mallory, channel, scene.coins(5));
        MemoryStore backup = mallory.backup();
        mallory.pay(alice, channel, scene.coins(12));

        scene.cheat(mallory, backup, channel);
        scene.settle(channel.whenClosed());

        alice.hasGained(7);
        mallory.hasGained(-7);
    }

    @Test
    default void aClientThatWasDownWhenAnOldStateWasRegisteredRefutesIt(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party mallory = scene.party("mallory");
        Channel channel = alice.open(
                mallory,
                scene.of(Offer.to(mallory.asPeer()), 10, 10)
                        .challengePeriod(rig.period().multipliedBy(2)));
        MemoryStore backup = mallory.backup();
        mallory.pay(alice, channel, scene.coins(8));
        alice.stop();
        scene.cheat(mallory, backup, channel);
        assertThat(scene.onlooker().latest(channel.id()).state().balances().get(0, 0))
                .isEqualTo(scene.coins(10).units());

        alice.start();
        scene.settle(alice.view(channel).whenClosed());

        alice.hasGained(8);
        mallory.hasGained(-8);
    }

    @Test
    default void aTowerRefutesForAClientThatIsDownForTheWholePeriod(Rig rig) {
        Scene scene = new Scene(rig);
        Party tower = scene.party("tower", builder -> builder.serveAsTower(account -> true, 10));
        Party alice = scene.party("alice", builder -> builder.tower(tower.asPeer()));
        Party mallory = scene.party("mallory");
        Channel channel = scene.ledger(alice, mallory, 10, 10);
        MemoryStore backup = mallory.backup();
        mallory.pay(alice, channel, scene.coins(9));
        long version = channel.status().version();
        await("the tower's confirmation")
                .until(() -> channel.status().towerVersions().getOrDefault(tower.account(), -1L) >= version);
        alice.stop();

        scene.cheat(mallory, backup, channel);
        Probe onlooker = scene.onlooker();
        scene.passDisputesUntil(() -> !Rules.isRefutable(onlooker.latest(channel.id()), onlooker.now()));
        alice.start();
        scene.settle(alice.view(channel).whenClosed());

        alice.hasGained(9);
        mallory.hasGained(-9);
        tower.hasGained(0);
    }

    @Test
    default void playersWhoCannotReachEachOtherForceTheirMovesAndFollowTheOthers(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice", Scene::impatient);
        Party bob = scene.party("bob");
        TicTacToe.Board opening = new TicTacToe.Board(List.of(1, 0, 0, 2, 2, 0, 1, 0, 0), 0);
        Offer offer = scene.of(Offer.to(bob.asPeer()), 3, 3).app(Rig.GAME, opening);
        Channel game = alice.open(bob, offer.challengePeriod(rig.period().multipliedBy(2)));
        scene.network().isolate(alice.account());

        Position<TicTacToe.Board> careless = TicTacToe.play(game.position(Rig.GAME), 8);
        CompletableFuture<Void> forced = game.move(Rig.GAME, careless);
        scene.onlooker().passUntil(scene.onlooker().awaitDispute(game.id()).deadline());
        await("the forced move at the opponent").until(() -> bob.view(game).position(Rig.GAME), careless::equals);
        done(bob.view(game).move(Rig.GAME, TicTacToe.play(careless, 5)));
        scene.settle(forced, game.whenClosed(), bob.view(game).whenClosed());

        alice.hasGained(-3);
        bob.hasGained(3);
    }
}
