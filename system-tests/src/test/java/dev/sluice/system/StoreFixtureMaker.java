package dev.sluice.system;

import dev.sluice.api.Budget;
import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.apps.TicTacToe;
import dev.sluice.core.internal.message.Message;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a client's store with one of every kind of record. Run it once for each new format, into a new folder. */
final class StoreFixtureMaker extends Town {
    public static void main(String[] args) throws IOException {
        StoreFixtureMaker maker = new StoreFixtureMaker();
        try {
            maker.write(Files.createDirectory(Path.of(args[0])));
        } finally {
            maker.leave();
        }
    }

    private void write(Path folder) throws IOException {
        IntermediaryPolicy lending =
                IntermediaryPolicy.lending(coin.units(1000)).flatFee(coin.units(1));
        Person alice = person(builder -> builder.intermediary(lending).serveAsTower(account -> true, 10));
        Person hub = person(builder -> builder.intermediary(lending));
        Person bob = person(builder -> builder.tower(alice.client.asPeer()));
        Person carol = person();
        Map<String, Channel> channels = new TreeMap<>();
        Channel ledger = alice.open(hub, 500, 500);
        Channel guarded = hub.open(bob, 500, 500);
        channels.put("ledger", ledger);
        done(ledger.pay(Payment.of(coin.units(7)).id("invoice 1")));

        channels.put(
                "game",
                alice.open(
                        hub,
                        Offer.inside(ledger)
                                .deposit(coin.units(10))
                                .peerDeposit(coin.units(10))
                                .app(GAME, TicTacToe.Board.EMPTY)));
        done(channels.get("game").move(GAME, TicTacToe.play(channels.get("game").position(GAME), 4)));

        done(alice.client.budgets().grant(Budget.named("café").mostToSend(coin.units(100))));
        channels.put(
                "virtual",
                alice.open(
                        bob,
                        alice.offerTo(bob, 50, 0)
                                .via(hub.account)
                                .maxFee(coin.units(1))
                                .within("café")));
        done(channels.get("virtual").pay(coin.units(20)));

        channels.put("closed", alice.open(carol, 5, 0));
        done(channels.get("closed").pay(coin.units(2)));
        done(channels.get("closed").close());

        channels.put("disputed", alice.open(bob, 30, 0));
        done(channels.get("disputed").pay(coin.units(3)));
        channels.get("disputed").forceClose();
        eventually(() -> channels.get("disputed").status().phase() == ChannelStatus.Phase.DISPUTED);

        channels.put("pending", alice.open(carol, 100, 100));
        carol.open(hub, carol.offerTo(hub, 4, 0).via(alice.account).maxFee(coin.units(1)));
        carol.bus.drop(Message.class);
        channels.get("pending").pay(Payment.of(coin.units(9)).id("invoice 2"));
        eventually(() -> carol.receipts.size() == 2
                && !bob.sideOf(guarded).status().towerVersions().isEmpty());
        alice.stop();

        Map<String, String> settings = alice.user.settings();
        List<String> facts = new ArrayList<>(
                List.of("chain-id=" + settings.get("chain-id"), "private-key=" + settings.get("private-key")));
        channels.forEach((name, channel) -> facts.add(name + "=" + channel.id()));
        Files.write(folder.resolve("facts.properties"), facts);
        dump(alice.store.get(), folder);
    }

    private static void dump(Store store, Path folder) throws IOException {
        List<String> sql = new ArrayList<>(List.of("INSERT INTO sluice_stores (name) VALUES ('client');"));
        try (Store mapdb = Plugins.store("mapdb").open(folder.resolve("mapdb") + "?checkpoint-bytes=4096")) {
            store.scan("", (key, value) -> {
                mapdb.write(List.of(new Store.Change(key, value))).join();
                sql.add("INSERT INTO sluice_values SELECT id, '" + key + "', '\\x" + value.toHex()
                        + "' FROM sluice_stores WHERE name = 'client';");
            });
        }
        Files.write(folder.resolve("postgres.sql"), sql);
    }
}
