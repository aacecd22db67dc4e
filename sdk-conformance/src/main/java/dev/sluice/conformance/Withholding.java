package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.api.Receipt;
import dev.sluice.model.Asset;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * The life of a one-hop virtual channel, once for each message that a member sends in it, with that member withholding
 * that message and all later ones. The runs share their honest members and their challenge periods.
 */
final class Withholding {
    private static final int OPENER = 0;
    private static final int HUB = 1;
    private static final int PAYEE = 2;

    /** Open, pay one coin, close. */
    private record Run(List<Party> path, CompletableFuture<Channel> paid, CompletableFuture<Void> closed) {}

    private final Scene scene;
    private final List<Party> honest;
    private final List<Party> everyone = new ArrayList<>();
    private final List<CompletableFuture<Channel>> ledgers = new ArrayList<>();

    Withholding(Scene scene) {
        this.scene = scene;
        this.honest = List.of(member("opener"), member("hub"), member("payee"));
    }

    void run() {
        openLedger(honest.get(OPENER), honest.get(HUB), 30);
        openLedger(honest.get(HUB), honest.get(PAYEE), 30);
        awaitLedgers();
        List<Long> before = honest.stream().map(member -> member.gag().sent()).toList();
        List<Run> runs = new ArrayList<>(List.of(start(honest)));
        scene.settle(runs.get(0).closed());
        await("the end of the undisturbed run")
                .until(() -> honest.get(HUB).client().channels().stream()
                        .allMatch(ledger ->
                                ledger.status().locked(scene.rig().coin()).isZero()));

        Map<List<Party>, Runnable> plans = new LinkedHashMap<>();
        for (int role = OPENER; role <= PAYEE; role++) {
            plan(role, honest.get(role).gag().sent() - before.get(role), plans);
        }
        awaitLedgers();
        plans.values().forEach(Runnable::run);
        plans.keySet().forEach(path -> runs.add(start(path)));
        scene.passDisputesUntil(() -> runs.stream().allMatch(Withholding::hasGoneAsFarAsItCan));

        everyone.forEach(member -> member.client().channels().forEach(Channel::forceClose));
        scene.passDisputesUntil(() ->
                everyone.stream().allMatch(member -> member.client().channels().isEmpty()));
        await("the payouts").untilAsserted(() -> checkPayouts(runs));
    }

    private void plan(int role, long messages, Map<List<Party>, Runnable> plans) {
        assertThat(messages).as("the messages of member " + role).isPositive();
        for (long sent = 0; sent < messages; sent++) {
            long allowed = sent;
            Party withholder = member("withholder" + role + "x" + sent);
            List<Party> path = new ArrayList<>(honest);
            path.set(role, withholder);
            if (role != PAYEE) {
                openLedger(withholder, path.get(role + 1), 2);
            }
            if (role != OPENER) {
                openLedger(path.get(role - 1), withholder, 2);
            }
            plans.put(path, () -> withholder.gag().after(allowed));
        }
    }

    private Run start(List<Party> path) {
        Offer offer = scene.of(Offer.to(path.get(PAYEE).asPeer()), 2, 0)
                .via(path.get(HUB).account());
        CompletableFuture<Channel> paid = path.get(OPENER)
                .client()
                .open(offer)
                .thenCompose(channel -> channel.pay(scene.coins(1)))
                .thenApply(Receipt::channel);
        return new Run(path, paid, paid.thenCompose(Channel::close));
    }

    private static boolean hasGoneAsFarAsItCan(Run run) {
        return run.closed().isDone()
                || run.path().stream().anyMatch(member -> member.gag().hasWithheld());
    }

    /** A payment that is in doubt may count or not. One that was reported as done must. */
    private void checkPayouts(List<Run> runs) {
        Asset coin = scene.rig().coin();
        BigInteger sum = BigInteger.ZERO;
        for (Party member : everyone) {
            BigInteger gain = member.holder().gain(coin);
            List<Run> own =
                    runs.stream().filter(run -> run.path().contains(member)).toList();
            int direction = own.get(0).path().indexOf(member) - HUB;
            long done = own.stream()
                    .filter(run -> run.paid().isDone() && !run.paid().isCompletedExceptionally())
                    .count();
            if (direction == 0) {
                assertThat(gain).as("an intermediary's gain").isZero();
            } else {
                assertThat(gain.multiply(BigInteger.valueOf(direction)))
                        .as(direction < 0 ? "what an opener paid" : "what a payee got")
                        .isBetween(Rig.units(coin, done), Rig.units(coin, own.size()));
            }
            sum = sum.add(gain);
        }
        assertThat(sum).as("what is stranded on chain").isZero();
    }

    private Party member(String name) {
        Party party = scene.party(name, builder -> builder.intermediary(IntermediaryPolicy.lending(scene.coins(50))));
        everyone.add(party);
        return party;
    }

    private void openLedger(Party payer, Party payee, long coins) {
        ledgers.add(payer.client().open(scene.of(Offer.to(payee.asPeer()), coins, 0)));
    }

    private void awaitLedgers() {
        ledgers.forEach(Patience::done);
        await("the ledgers at both ends")
                .until(() -> everyone.stream()
                        .flatMap(member -> member.client().channels().stream())
                        .noneMatch(ledger -> ledger.status().phase() == ChannelStatus.Phase.OPENING));
    }
}
