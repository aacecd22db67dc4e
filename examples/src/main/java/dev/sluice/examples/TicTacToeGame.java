package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.api.Terms;
import dev.sluice.apps.TicTacToe;
import dev.sluice.apps.TicTacToe.Board;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.spi.DevChain;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A game for a stake, in a sub-channel. A loser who goes silent cannot keep the winner from being paid. */
final class TicTacToeGame implements Main.Script {
    private static final TicTacToe RULES = new TicTacToe();
    private static final List<Integer> CELLS = List.of(0, 4, 8, 2, 6, 3);
    private static final int WINNING_CELL = 7;

    private final boolean stall;

    TicTacToeGame(Arguments arguments) {
        stall = arguments.has("--stall");
    }

    @Override
    public void run(Stage stage) throws IOException {
        DevChain chain = stage.chain();
        Asset coin = chain.nativeAsset();
        Amount stake = coin.amount("0.25");
        stage.step("The game's rule goes on chain, and Alice and Bob open a ledger channel");
        chain.deployApp(RULES, onChainRule(chain));
        Client alice = stage.start(stage.client(stage.accounts().newUser("Alice"))
                .app(RULES)
                .disputeAfter(Duration.ofSeconds(stall ? 4 : 600)));
        Client bob = stage.start(
                stage.client(stage.accounts().newUser("Bob")).app(RULES).onOffer(TicTacToeGame::consider));
        stage.accounts().show();
        Channel ledger = alice.open(Offer.to(bob.asPeer())
                        .deposit(coin.amount("1"))
                        .peerDeposit(coin.amount("1"))
                        .challengePeriod(chain.challengePeriod()))
                .join();
        Waits.viewOf(bob, ledger);

        stage.step("They each stake " + stake + " on a game in a sub-channel, with no transaction");
        Offer offer = Offer.inside(ledger)
                .deposit(stake)
                .peerDeposit(stake)
                .app(RULES, Board.EMPTY)
                .challengePeriod(chain.challengePeriod());
        Channel game = alice.open(offer).join();
        Channel turn = game;
        for (int cell : CELLS) {
            turn.move(RULES, TicTacToe.play(turn.position(RULES), cell)).join();
            stage.say(
                    "%-5s plays %s",
                    turn.end() == 0 ? "Alice" : "Bob", turn.position(RULES).data());
            turn = Waits.viewOf(turn.end() == 0 ? bob : alice, turn);
        }

        Position<Board> won = TicTacToe.play(game.position(RULES), WINNING_CELL);
        if (stall) {
            stage.step("Bob sees that he will lose, and goes silent; Alice's client forces her move on chain");
            bob.close();
            CompletableFuture<Void> move = game.move(RULES, won);
            Waits.untilPhase(game, ChannelStatus.Phase.DISPUTED);
            stage.say("The game is registered; moves can be forced once Bob has had his time to refute");
            chain.passTime(chain.challengePeriod());
            // Some chains start the period a little late.
            Waits.until("the forced move", () -> {
                if (!Waits.atMost(Duration.ofSeconds(3), move::isDone)) {
                    chain.passTime(chain.challengePeriod().dividedBy(10));
                }
                return move.isDone();
            });
            move.join();
            stage.say("Alice plays %s on chain", game.position(RULES).data());

            stage.step("Alice leaves the ledger channel alone, with her winnings");
            stage.waitOutDisputes(ledger.forceClose());
        } else {
            stage.step("Alice wins, and the stakes go back into the ledger channel");
            game.move(RULES, won).join();
            stage.say("Alice plays %s", game.position(RULES).data());
            game.close().join();
            stage.show(alice, ledger);

            stage.step("They close the ledger channel");
            ledger.close().join();
        }
        stage.accounts().show();
        stage.accounts().expectGain(alice.account(), stake);
        stage.accounts().expectLoss(bob.account(), stake);
        stage.showCosts();
    }

    /** The opener chooses where a game starts, and could offer a board that it has all but won. */
    private static void consider(IncomingOffer offer) {
        Terms terms = offer.terms();
        if (terms.app().isEmpty() || terms.opening(RULES).data().equals(Board.EMPTY)) {
            offer.accept();
        } else {
            offer.refuse("games start from the empty board");
        }
    }

    /** A development chain that does not run Java ships the compiled rule as a resource. */
    private static Bytes onChainRule(DevChain chain) throws IOException {
        String name = "dev/sluice/" + chain.backendName() + "/devnet/TicTacToe.hex";
        try (InputStream code = chain.getClass().getClassLoader().getResourceAsStream(name)) {
            return code == null
                    ? Bytes.EMPTY
                    : Bytes.fromHex(new String(code.readAllBytes(), StandardCharsets.US_ASCII).strip());
        }
    }
}
