package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Budget;
import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Channel;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.api.Receipt;
import dev.sluice.core.internal.message.Message;
import dev.sluice.error.FundingException;
import dev.sluice.error.RefusedException.Reason;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BudgetsTest extends Town {
    private static final String SITE = "https://shop.example";

    private final Person shop = person();
    private final Person alice = person();
    private final Budget budget = Budget.named(SITE).mostToSend(coin.units(100)).mostToReceive(coin.units(10));

    @Test
    void concurrentOpeningsCannotTogetherExceedTheBudget() {
        done(alice.client.budgets().grant(budget));

        List<CompletableFuture<Channel>> openings = IntStream.range(0, 8)
                .parallel()
                .mapToObj(i -> alice.client.open(alice.offerTo(shop, 30, 0).within(SITE)))
                .toList();

        assertThat(openings.stream().filter(opening -> done(opening.handle((channel, error) -> error == null))))
                .hasSize(3);
        assertThat(alice.start().client.budgets().find(SITE).orElseThrow().leftToSend(coin))
                .isEqualTo(coin.units(10));
        refused(Reason.OVER_BUDGET, alice.client.open(alice.offerTo(shop, 11, 0).within(SITE)));
        refused(Reason.OVER_BUDGET, alice.client.open(alice.offerTo(shop, 1, 11).within(SITE)));
    }

    @Test
    void spendingAndFeesStayCountedWhenTheChannelClosesAndTheRestComesBack() {
        Person hub = person(builder -> builder.intermediary(
                IntermediaryPolicy.lending(coin.units(1000)).flatFee(coin.units(2))));
        alice.open(hub, 500, 0);
        hub.open(shop, 500, 0);
        done(alice.client.budgets().grant(budget));
        IntFunction<Offer> virtual = deposit -> alice.offerTo(shop, deposit, 0)
                .via(hub.account)
                .maxFee(coin.units(5))
                .within(SITE);

        refused(Reason.OVER_BUDGET, alice.client.open(virtual.apply(96)));
        Channel channel = alice.open(shop, virtual.apply(95));
        done(channel.pay(coin.units(30)));
        done(shop.sideOf(channel).request(coin.units(8)));
        assertThat(status().spent(coin)).isEqualTo(coin.units(40));
        assertThat(status().leftToSend(coin)).isEqualTo(coin.units(3));

        done(channel.close());
        alice.start();
        assertThat(status().spent(coin)).isEqualTo(coin.units(40));
        assertThat(status().leftToSend(coin)).isEqualTo(coin.units(60));
        refused(Reason.OVER_BUDGET, alice.client.budgets().grant(budget.mostToSend(coin.units(39))));
        assertThat(done(alice.client.budgets().grant(budget.mostToSend(coin.units(140))))
                        .leftToSend(coin))
                .isEqualTo(coin.units(100));
    }

    @Test
    void revokingStopsQueuedPaymentsAndClosesTheChannels() {
        done(alice.client.budgets().grant(budget));
        Channel channel = alice.open(shop, alice.offerTo(shop, 50, 0).within(SITE));
        shop.bus.drop(Message.class);
        CompletableFuture<Receipt> signed = channel.pay(coin.units(1));
        eventually(() -> shop.receipts.size() == 1);
        CompletableFuture<Receipt> queued = channel.pay(coin.units(2));

        assertThat(done(alice.client.budgets().revoke(SITE)).isActive()).isFalse();
        shop.bus.passAll();

        done(signed);
        refused(Reason.OVER_BUDGET, queued);
        done(channel.whenClosed());
        assertThat(alice.gain()).isEqualTo(-1);
    }

    @Test
    void aChannelWithinABudgetTakesNoTopUpAndClosesWhenTheBudgetEnds() {
        done(alice.client.budgets().grant(budget));
        Channel channel = alice.open(shop, alice.offerTo(shop, 50, 0).within(SITE));

        refused(Reason.INVALID, channel.topUp(coin.units(100)));
        refused(Reason.INVALID, alice.client.open(Offer.inside(channel).deposit(coin.units(1))));
        failure(FundingException.class, shop.sideOf(channel).topUp(coin.units(100)));
        done(alice.client.budgets().grant(budget.until(Instant.now().plus(SOON))));

        done(channel.whenClosed());
        assertThat(List.of(alice.gain(), shop.gain())).containsOnly(0L);
    }

    @Test
    void anOfferIsAcceptedWithinABudgetOnlyIfItFits() {
        Person careful = person(builder -> builder.onOffer(offer -> offer.acceptWithin(SITE)));
        done(careful.client.budgets().grant(budget));

        refused(Reason.OVER_BUDGET, shop.client.open(shop.offerTo(careful, 0, 101)));
        assertThat(careful.sideOf(shop.open(careful, 0, 100)).budget()).contains(SITE);
    }

    private BudgetStatus status() {
        return alice.client.budgets().find(SITE).orElseThrow();
    }
}
