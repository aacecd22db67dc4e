package dev.sluice.benchmarks.scale;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.benchmarks.rig.Waits;
import dev.sluice.model.Account;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two ends and the hubs between them, joined by ledger channels. Every store flushes. */
final class Route {
    private final Party payer;
    private final Party payee;
    private final List<Link> ledgers;
    private final Offer offer;

    Route(Rig rig, int hops) {
        List<Party> path = Stream.generate(() -> rig.party(Storage.FLUSHED).startListening())
                .limit(hops + 2)
                .toList();
        payer = path.get(0);
        payee = path.get(hops + 1);
        ledgers = IntStream.rangeClosed(0, hops)
                .mapToObj(i -> Link.open(path.get(i), path.get(i + 1)))
                .toList();
        Account[] hubs = path.subList(1, hops + 1).stream()
                .map(hub -> hub.client().account())
                .toArray(Account[]::new);
        offer = Offer.to(payee.client().asPeer()).via(hubs).deposit(Rig.CHILD_DEPOSIT);
    }

    CompletableFuture<Channel> open() {
        return payer.client().open(offer);
    }

    CompletableFuture<Void> pay(Channel channel) {
        return channel.pay(Rig.UNIT).thenRun(() -> ledgers.forEach(ledger -> ledger.countPayments(1)));
    }

    /** Completes when the channel is closed at both ends. */
    CompletableFuture<Void> close(Channel channel) {
        return CompletableFuture.allOf(payee.channel(channel.id()).whenClosed(), channel.close());
    }

    /** With no virtual channel open, every ledger must have passed on exactly what was paid. */
    void check() {
        for (Link ledger : ledgers) {
            Waits.until("every lock is released", () -> isFree(ledger.atPayer()) && isFree(ledger.atPayee()));
            ledger.check();
        }
    }

    private static boolean isFree(Channel ledger) {
        return ledger.status().locked(Rig.UNIT.asset()).isZero();
    }
}
