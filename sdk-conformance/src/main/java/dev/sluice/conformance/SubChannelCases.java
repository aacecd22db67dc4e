package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.apps.TicTacToe;
import dev.sluice.core.MemoryStore;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Channels inside a ledger channel. */
interface SubChannelCases {
    @Test
    default void aGameAndPaymentsRunInSubChannelsWithNoTransactionWhileTheParentStaysUsable(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob");
        Channel ledger = scene.ledger(alice, bob, 20, 20);
        long transactions = rig.chain().usage().transactions();
        Channel game = alice.open(bob, scene.of(Offer.inside(ledger), 5, 5).app(Rig.GAME, TicTacToe.Board.EMPTY));
        Channel purse = bob.open(alice, scene.of(Offer.inside(bob.view(ledger)), 4, 0));

        int[] cells = {0, 3, 1, 4, 2};
        for (int move = 0; move < cells.length; move++) {
            Channel mine = (move % 2 == 0 ? alice : bob).view(game);
            Patience.await("the turn")
                    .until(() -> mine.position(Rig.GAME).data().turn() == mine.end());
            done(mine.move(Rig.GAME, TicTacToe.play(mine.position(Rig.GAME), cells[move])));
        }
        bob.pay(alice, purse, scene.coins(3));
        alice.pay(bob, ledger, scene.coins(1));
        List.of(game.close(), purse.close()).forEach(Patience::done);

        alice.hasFree(ledger, 27);
        assertThat(rig.chain().usage().transactions()).isEqualTo(transactions);
        done(ledger.close());
        alice.hasGained(7);
        bob.hasGained(-7);
    }

    @Test
    default void aParentThatClosesWithOneChildOpenAndOneClosingStrandsNothing(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party bob = scene.party("bob");
        Channel ledger = scene.ledger(alice, bob, 10, 10);
        Channel open = alice.open(bob, scene.of(Offer.inside(ledger), 3, 3));
        Channel closing = alice.open(bob, scene.of(Offer.inside(ledger), 3, 3));
        alice.pay(bob, open, scene.coins(3));
        bob.pay(alice, closing, scene.coins(1));

        scene.settle(bob.view(closing).close(), ledger.close(), open.whenClosed());

        alice.hasGained(-2);
        bob.hasGained(2);
    }

    @Test
    default void theNewestParentRegisteredWithAnOldChildHasTheChildRefuted(Rig rig) {
        Scene scene = new Scene(rig);
        Party alice = scene.party("alice");
        Party mallory = scene.party("mallory");
        Channel ledger = scene.ledger(alice, mallory, 10, 10);
        Channel child = alice.open(mallory, scene.of(Offer.inside(ledger), 6, 6));
        alice.pay(mallory, child, scene.coins(2));
        MemoryStore backup = mallory.backup();
        mallory.pay(alice, child, scene.coins(7));

        scene.cheat(mallory, backup, ledger, child);
        scene.settle(ledger.whenClosed(), child.whenClosed());

        alice.hasGained(5);
        mallory.hasGained(-5);
    }
}
