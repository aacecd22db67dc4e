package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.chain.Call;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.error.ChainException;
import dev.sluice.error.FundingException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Wallet;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OffersTest extends Town {
    @Test
    void anOfferIsRefusedWithTheHandlersReasonOrExpires() {
        BlockingQueue<IncomingOffer> offers = new LinkedBlockingQueue<>();
        Person bob = person(builder -> builder.onOffer(offers::add));
        Person alice = person(builder -> builder.responseTimeout(Duration.ofSeconds(3)));

        CompletableFuture<Channel> declined = alice.client.open(alice.offerTo(bob, 1, 2));
        IncomingOffer offer = next(offers);
        offer.refuse("not today");
        assertThat(offer.terms().deposit(coin)).isEqualTo(coin.units(2));
        assertThat(refused(Reason.DECLINED, declined)).hasMessageContaining("not today");

        refused(Reason.TIMED_OUT, alice.client.open(alice.offerTo(bob, 1, 2)));
        IncomingOffer late = next(offers);
        eventually(() -> Instant.now().isAfter(late.expiry().plusMillis(10)));
        refused(Reason.TIMED_OUT, late.accept());
        assertThat(chain.usage().transactions()).isZero();
    }

    @Test
    void tinyAndHugePeriodsAndRepeatedParticipantsAreRefused() {
        Person bob = person(builder -> builder.challengePeriods(PERIOD, Duration.ofDays(30)));
        Person alice = person(builder -> builder.challengePeriods(Duration.ZERO, Duration.ofDays(9999)));
        Offer offer = alice.offerTo(bob, 1, 1);

        for (Duration period : List.of(Duration.ofSeconds(1), PERIOD.minusSeconds(1), Duration.ofDays(31))) {
            assertThat(refused(Reason.DECLINED, alice.client.open(offer.challengePeriod(period))))
                    .hasMessageContaining("challenge period");
        }
        refused(
                Reason.DECLINED,
                person().client.open(alice.offerTo(person(), 1, 1).challengePeriod(Duration.ofDays(31))));
        for (Offer repeated : List.of(alice.offerTo(alice, 1, 1), offer.via(bob.account), offer.via(alice.account))) {
            assertThat(refused(Reason.INVALID, alice.client.open(repeated))).hasMessageContaining("twice");
        }
    }

    @Test
    void anOpenerThatCannotPayFailsAtOnceAndItsPeerSpendsNothing() {
        Person bob = person(builder -> builder.fundingTimeout(SOON));
        Person alice = person();

        FundingException failed = failure(
                FundingException.class,
                alice.client.open(alice.offerTo(bob, 1, 1).deposit(alice.startingBalance.times(2))));

        assertThat(failed.getCause()).isInstanceOf(ChainException.class);
        eventually(
                () -> alice.client.channels().isEmpty() && bob.client.channels().isEmpty());
        assertThat(chain.usage().transactions()).isZero();
    }

    @Test
    void aShortDepositNeverOpensTheChannelAndEachGetsItsOwnBack() {
        Person bob = person(builder ->
                builder.backend(new ShortChanging(chain.newUser("bob"))).fundingTimeout(Duration.ofDays(1)));
        Person alice = person(builder -> builder.fundingTimeout(Duration.ofSeconds(3)));

        failure(FundingException.class, alice.client.open(alice.offerTo(bob, 10, 10)));

        eventually(() -> alice.client.channels().isEmpty());
        assertThat(chain.usage().transactions()).isGreaterThanOrEqualTo(3);
        assertThat(alice.gain()).isZero();
    }

    @Test
    void thousandsOfUnfundedOffersAreCappedAndExpireWhilePayingPeersAreServed() {
        Person shop = person(builder -> builder.fundingTimeout(Duration.ofSeconds(8)));
        Person customer = person();
        Channel paying = customer.open(shop, 10, 0);
        Person stranger = person();
        stranger.client.connect(shop.client.asPeer());
        AtomicInteger most = new AtomicInteger();
        Wallet keys = Backends.open(stranger.user).wallet();
        shop.bus.tap = message -> {
            if (message instanceof Message.Decline decline && decline.reason() == Reason.LIMIT) {
                most.accumulateAndGet(shop.client.channels().size(), Math::max);
                return null;
            }
            return message;
        };

        stranger.bus.inject(
                shop.account,
                IntStream.range(0, 2000)
                        .<Message>mapToObj(i -> new Message.Invite(
                                new Draft(
                                        new End(
                                                keys.channelKey(Bytes.utf8("#" + i))
                                                        .publicKey(),
                                                stranger.account),
                                        shop.account,
                                        List.of(),
                                        null,
                                        List.of(coin.id()),
                                        Funds.of(1, (asset, end) -> BigInteger.ONE),
                                        Bytes.EMPTY,
                                        Bytes.EMPTY,
                                        PERIOD.toSeconds(),
                                        0),
                                List.of(),
                                30_000))
                        .toList());
        done(paying.pay(coin.units(1)));
        customer.open(shop, 5, 0);

        eventually(() -> most.get() > 0 && shop.client.channels().size() > 2);
        eventually(() -> most.accumulateAndGet(shop.client.channels().size(), Math::max) > 0
                && shop.client.channels().size() == 2);
        assertThat(most.get()).isLessThanOrEqualTo(2 + 512);
        assertThat(shop.gain()).isZero();
        shop.store
                .get()
                .scan(
                        "closed/",
                        (key, value) -> assertThat(key)
                                .as("what the stranger left on disk")
                                .isNull());
    }

    /** Deposits one unit, whatever is asked for, and reports nothing back. */
    private record ShortChanging(BackendFactory honest) implements BackendFactory {
        @Override
        public Backend open(Context context) {
            Backend backend = honest.open(context);
            Funder funder = Backends.replacing(Funder.class, backend.funder(), "deposit", arguments -> {
                Call.Deposit asked = (Call.Deposit) arguments[0];
                return backend.funder()
                        .deposit(new Call.Deposit(asked.params(), asked.end(), List.of(BigInteger.ONE)))
                        .thenCompose(done -> new CompletableFuture<Void>());
            });
            return Backends.replacing(Backend.class, backend, "funder", arguments -> funder);
        }
    }
}
