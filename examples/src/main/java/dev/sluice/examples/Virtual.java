package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Limits;
import dev.sluice.spi.DevChain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Alice and Bob pay each other through intermediaries, who see none of the payments and cannot hold the money up. */
final class Virtual implements Main.Script {
    /** A ledger channel, as each of its ends sees it. */
    private record Hop(Channel left, Channel right) {}

    private final int hops;
    private final boolean vanish;

    Virtual(Arguments arguments) {
        vanish = arguments.has("--vanish");
        hops = arguments.number("--hops", 1, vanish ? 1 : 0, Limits.MAX_INTERMEDIARIES);
    }

    @Override
    public void run(Stage stage) {
        DevChain chain = stage.chain();
        Asset coin = chain.nativeAsset();
        Amount fee = coin.amount("0.001");
        stage.step("Each party on the path opens a ledger channel with the next");
        List<Client> path = startPath(stage, fee);
        Client alice = path.get(0);
        Client bob = path.get(hops + 1);
        stage.accounts().show();
        List<Hop> ledgers = openLedgers(stage, path);
        stage.showCosts();
        DevChain.Usage afterOpening = chain.usage();

        stage.step("Alice opens a channel to Bob through " + hops + (hops == 1 ? " intermediary" : " intermediaries"));
        Account[] hubs = path.subList(1, hops + 1).stream().map(Client::account).toArray(Account[]::new);
        Offer route = hops == 0
                ? Offer.inside(ledgers.get(0).left())
                : Offer.to(bob.asPeer()).via(hubs).maxFee(coin.amount("0.02")).loan(Duration.ofDays(7));
        Channel channel = alice.open(route.deposit(coin.amount("0.5"))
                        .peerDeposit(coin.amount("0.5"))
                        .challengePeriod(chain.challengePeriod()))
                .join();
        Channel bobsChannel = Waits.viewOf(bob, channel);
        stage.say("She pays %s in fees", channel.terms().fee(coin));

        stage.step("They pay each other directly");
        for (int round = 0; round < 10; round++) {
            channel.pay(coin.amount("0.03")).join();
            bobsChannel.pay(coin.amount("0.01")).join();
        }
        stage.show(alice, Waits.viewOf(alice, bobsChannel));

        if (vanish) {
            loseIntermediary(stage, path, ledgers, channel);
        } else {
            stage.step("They close the channel, and every ledger takes in its outcome");
            channel.close().join();
            ledgers.forEach(hop -> awaitRelease(hop, coin));
            stage.showCosts("From its opening to its close", afterOpening);
            stage.check(chain.usage().equals(afterOpening), "the virtual channel caused a transaction");
        }

        stage.step("The ledger channels that are open close");
        ledgers.stream().map(hop -> hop.left().close()).toList().forEach(CompletableFuture::join);
        stage.accounts().show();
        stage.accounts().expectLoss(alice.account(), coin.amount("0.2").plus(fee.times(hops)));
        Stream.of(hubs).forEach(hub -> stage.accounts().expectGain(hub, fee));
        stage.accounts().expectGain(bob.account(), coin.amount("0.2"));
        stage.showCosts();
    }

    private List<Client> startPath(Stage stage, Amount fee) {
        Asset coin = fee.asset();
        IntermediaryPolicy policy =
                IntermediaryPolicy.lending(coin.amount("1")).flatFee(fee).longestLoan(Duration.ofDays(30));
        List<Client> path = new ArrayList<>();
        path.add(stage.start(stage.client(stage.accounts().newUser("Alice"))));
        for (int hub = 1; hub <= hops; hub++) {
            DevChain.User user = stage.accounts().newUser("Hub" + hub);
            path.add(stage.start(
                    stage.client(user).onOffer(IncomingOffer::accept).intermediary(policy)));
        }
        path.add(stage.start(stage.client(stage.accounts().newUser("Bob")).onOffer(IncomingOffer::accept)));
        return path;
    }

    private List<Hop> openLedgers(Stage stage, List<Client> path) {
        Amount deposit = stage.chain().nativeAsset().amount("1");
        List<CompletableFuture<Channel>> openings = IntStream.rangeClosed(0, hops)
                .mapToObj(hop -> path.get(hop)
                        .open(Offer.to(path.get(hop + 1).asPeer())
                                .deposit(deposit)
                                .peerDeposit(deposit)
                                .challengePeriod(stage.chain().challengePeriod())))
                .toList();
        List<Hop> ledgers = new ArrayList<>();
        for (int hop = 0; hop <= hops; hop++) {
            Channel ledger = openings.get(hop).join();
            ledgers.add(new Hop(ledger, Waits.viewOf(path.get(hop + 1), ledger)));
        }
        return ledgers;
    }

    /** Takes the two ledgers of the one who vanishes out of the list. */
    private void loseIntermediary(Stage stage, List<Client> path, List<Hop> ledgers, Channel channel) {
        int lost = (hops + 1) / 2;
        stage.step("Hub" + lost + " disappears, so the virtual channel and that hub's two ledgers go on chain");
        path.get(lost).close();
        Channel after = ledgers.remove(lost).right();
        Channel before = ledgers.remove(lost - 1).left();
        DevChain.Usage start = stage.chain().usage();

        // close() would do the same, after waiting ten minutes for an answer.
        channel.forceClose();
        Waits.untilPhase(channel, ChannelStatus.Phase.DISPUTED);
        stage.waitOutDisputes(() -> channel.status().phase() != ChannelStatus.Phase.DISPUTED);
        stage.waitOutDisputes(before.forceClose());
        stage.showCosts(hops == 1 ? "Alice's exit" : "The exit on Alice's side", start);
        stage.waitOutDisputes(after.forceClose());

        ledgers.forEach(hop -> awaitRelease(hop, stage.chain().nativeAsset()));
        stage.check(
                ledgers.stream().allMatch(hop -> hop.left().status().phase() == ChannelStatus.Phase.OPEN),
                "a ledger between the others did not stay open");
        stage.say("Ledgers between the others that are still open: %d", ledgers.size());
    }

    private static void awaitRelease(Hop hop, Asset coin) {
        Waits.until(
                "a ledger to release its lock",
                () -> Stream.of(hop.left(), hop.right())
                        .allMatch(ledger -> ledger.status().locked(coin).isZero()));
    }
}
