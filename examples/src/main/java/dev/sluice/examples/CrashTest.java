package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.examples.support.Accounts;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.DevChain.User;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Two processes pay each other without pause while one or the other is killed. A payment that was reported as done is
 * never sent again, and any other is sent again with its id, so the totals show both a loss and a repeat.
 */
final class CrashTest implements Main.Script {
    private static final int LONGEST_RUN_MILLIS = 300;
    private static final int LONGEST_START_MILLIS = 1500;
    private static final int ONE_KILL_DURING_START_IN = 5;

    private final int kills;
    private final Random random = new Random();

    CrashTest(Arguments arguments) {
        kills = arguments.number("--kills", 20, 0, 1_000_000);
    }

    @Override
    public void run(Stage stage) throws IOException {
        Accounts accounts = stage.accounts();
        stage.step("Alice and Bob open a channel; each pays in a token of its own, so no two faults can cancel out");
        Asset alices = accounts.newToken("ALI", 18);
        Asset bobs = accounts.newToken("BOB", 18);
        User aliceUser = accounts.newUser("Alice");
        User bobUser = accounts.newUser("Bob");
        accounts.show();
        ChannelId id;
        try (Client alice = stage.client(aliceUser).start();
                Client bob =
                        stage.client(bobUser).onOffer(IncomingOffer::accept).start()) {
            Offer offer = Offer.to(bob.asPeer()).deposit(alices.amount("1")).peerDeposit(bobs.amount("1"));
            id = Waits.viewOf(bob, alice.open(offer).join()).id();
        }

        stage.step("Each runs in a process of its own, and is killed with SIGKILL at random");
        List<Payer> payers = List.of(new Payer(stage, aliceUser), new Payer(stage, bobUser));
        crashRepeatedly(stage, payers);

        stage.step("Both stores hold every payment that was reported as done, exactly once");
        Amount alicePaid = alices.units(payers.get(0).unitsPaid());
        Amount bobPaid = bobs.units(payers.get(1).unitsPaid());
        Client alice = stage.start(stage.client(aliceUser));
        Client bob = stage.start(stage.client(bobUser));
        Channel channel = alice.channel(id).orElseThrow();
        for (Channel view : List.of(channel, bob.channel(id).orElseThrow())) {
            ChannelStatus status = view.status();
            boolean alicesView = view.end() == 0;
            Amount bobGot = alicesView ? status.peerBalance(alices) : status.balance(alices);
            Amount aliceGot = alicesView ? status.balance(bobs) : status.peerBalance(bobs);
            stage.check(
                    bobGot.equals(alicePaid) && aliceGot.equals(bobPaid),
                    "a store holds " + bobGot + " and " + aliceGot + ", but " + alicePaid + " and " + bobPaid
                            + " were paid");
        }
        stage.say("%,d payments and %d kills: none lost, none repeated", payments(payers), kills);

        stage.step("They settle");
        alice.connect(bob.asPeer());
        channel.close().join();
        accounts.show();
        accounts.expectLoss(alice.account(), alicePaid);
        accounts.expectGain(bob.account(), alicePaid);
        accounts.expectLoss(bob.account(), bobPaid);
        accounts.expectGain(alice.account(), bobPaid);
        stage.showCosts();
    }

    private void crashRepeatedly(Stage stage, List<Payer> payers) throws IOException {
        for (Payer payer : payers) {
            stage.atEnd(payer::kill);
            payer.start();
        }
        boolean starting = false;
        int victim = 0;
        for (int kill = 1; kill <= kills; kill++) {
            if (!starting) {
                awaitPayments(payers);
                victim = random.nextInt(2);
            }
            Waits.pause(Duration.ofMillis(random.nextInt(starting ? LONGEST_START_MILLIS : LONGEST_RUN_MILLIS)));
            payers.forEach(Payer::requireAlive);
            payers.get(victim).kill();
            payers.get(1 - victim).dial("");
            payers.get(victim).start();
            stage.say(
                    "kill %d of %d: %s, while %s; %,d payments done",
                    kill, kills, payers.get(victim), starting ? "starting" : "paying", payments(payers));
            starting = random.nextInt(ONE_KILL_DURING_START_IN) == 0;
        }
        awaitPayments(payers);
        payers.forEach(Payer::stopAsking);
        await("the last payments", payers, Payer::isIdle);
        payers.forEach(Payer::kill);
    }

    private static void awaitPayments(List<Payer> payers) {
        await("the processes to start", payers, payer -> !payer.address().isEmpty());
        payers.get(0).dial(payers.get(1).address());
        Map<Payer, Long> before = payers.stream().collect(Collectors.toMap(payer -> payer, Payer::done));
        await("payments to resume", payers, payer -> payer.done() > before.getOrDefault(payer, 0L));
    }

    private static void await(String what, List<Payer> payers, Predicate<Payer> condition) {
        Waits.until(what, () -> {
            payers.forEach(Payer::requireAlive);
            return payers.stream().allMatch(condition);
        });
    }

    private static long payments(List<Payer> payers) {
        return payers.stream().mapToLong(Payer::done).sum();
    }
}
