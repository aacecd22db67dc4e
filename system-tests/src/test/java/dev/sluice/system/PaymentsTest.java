package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Payment;
import dev.sluice.api.Receipt;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PaymentsTest extends Town {
    @Test
    void paymentsThatQueueShareAStateAndArriveInOrder() {
        Person bob = person();
        Person alice = person();
        Channel channel = alice.open(bob, 5000, 0);
        bob.bus.drop(Message.Accept.class);

        List<CompletableFuture<Receipt>> payments = IntStream.range(0, 2000)
                .mapToObj(i -> channel.pay(Payment.of(coin.units(1)).reference("#" + i)))
                .toList();
        bob.bus.passAll();

        assertThat(payments.stream()
                        .map(Town::done)
                        .map(Receipt::version)
                        .distinct()
                        .count())
                .isLessThan(100);
        eventually(() -> bob.receipts.size() == 2000);
        assertThat(bob.receipts)
                .map(Receipt::reference)
                .isEqualTo(IntStream.range(0, 2000).mapToObj(i -> "#" + i).toList());
        assertThat(bob.sideOf(channel).balance(coin)).isEqualTo(coin.units(2000));
    }

    @Test
    void anOverdraftIsRefusedAndThoseAroundItGoThrough() {
        Channel channel = person().open(person(), 10, 0);

        List<CompletableFuture<Receipt>> payments =
                Stream.of(4, 7, 6).map(units -> channel.pay(coin.units(units))).toList();

        assertThat(refused(Reason.INSUFFICIENT_FUNDS, payments.get(1)).moneyMayHaveMoved())
                .isFalse();
        assertThat(done(payments.get(2)).sent()).containsExactly(coin.units(6));
        assertThat(channel.balance(coin).isZero()).isTrue();
    }

    @Test
    void anUnansweredPaymentIsInDoubtAndItsIdMakesTheRetrySafeAcrossARestart() {
        Person bob = person();
        Person alice = person(builder -> builder.responseTimeout(Duration.ofSeconds(3)));
        Channel channel = alice.open(bob, 10, 0);
        Payment payment = Payment.of(coin.units(3)).id("invoice 1");
        bob.bus.drop(Message.class);

        assertThat(failure(InDoubtException.class, channel.pay(payment)).moneyMayHaveMoved())
                .isTrue();
        CompletableFuture<Receipt> retry = alice.start().sideOf(channel).pay(payment);
        bob.bus.passAll();

        assertThat(done(retry).id()).contains("invoice 1");
        assertThat(done(alice.start().sideOf(channel).pay(payment)).version())
                .isEqualTo(done(retry).version());
        assertThat(alice.sideOf(channel).balance(coin)).isEqualTo(coin.units(7));
        refused(
                Reason.INVALID,
                alice.sideOf(channel).pay(Payment.of(coin.units(4)).id("invoice 1")));
    }

    @Test
    void aPaymentToAPeerThatIsAwayIsNeverSigned() {
        Person bob = person();
        Person alice = person(builder -> builder.responseTimeout(Duration.ofSeconds(2)));
        Channel channel = alice.open(bob, 10, 0);
        bob.stop();

        assertThat(refused(Reason.TIMED_OUT, alice.start().sideOf(channel).pay(coin.units(1))))
                .hasMessageContaining("peer could not be reached");
    }

    @Test
    void theStoreKeepsTheLastTenThousandIdsAndNoMore() {
        Person alice = person();
        Channel channel = alice.open(person(), 20_000, 0);
        IntFunction<Payment> numbered = i -> Payment.of(coin.units(1)).id("#" + i);

        IntStream.range(0, 10_500).mapToObj(numbered).map(channel::pay).toList().forEach(Town::done);
        done(channel.pay(numbered.apply(500)));

        AtomicInteger ids = new AtomicInteger();
        alice.store.get().scan("paid/", (key, value) -> ids.incrementAndGet());
        assertThat(ids).hasValue(10_000);
        assertThat(channel.balance(coin)).isEqualTo(coin.units(9500));
    }

    @Test
    void aRequestIsRefusedUnlessAHandlerAgrees() {
        Person strict = person(builder -> builder.onRequest(request -> {
            if (request.reference().equals("rent")) {
                request.accept();
            } else {
                request.refuse("what for?");
            }
        }));
        Person alice = person();
        Channel channel = alice.open(strict, 10, 10);

        refused(Reason.DECLINED, strict.sideOf(channel).request(coin.units(1)));
        assertThat(refused(Reason.DECLINED, channel.request(coin.units(2)))).hasMessageContaining("what for?");
        assertThat(done(channel.pay(Payment.requesting(coin.units(3)).reference("rent")))
                        .received())
                .containsExactly(coin.units(3));
        assertThat(channel.balance(coin)).isEqualTo(coin.units(13));
    }

    @Test
    void anAnswerToOneRequestIsNotSpentOnAnotherAtTheSameVersion() {
        BlockingQueue<IncomingPayment> prompts = new LinkedBlockingQueue<>();
        Person alice = person(builder -> builder.onRequest(prompts::add));
        Person bob = person();
        Channel channel = alice.open(bob, 10, 10);
        MemoryStore beforeRequests = copyOf(bob.store.get());
        bob.sideOf(channel).request(coin.units(1));
        IncomingPayment small = next(prompts);

        // A proposal with a wrong signature clears the first, and Bob's old store makes the same version anew.
        bob.bus.drop(Message.class);
        bob.bus.inject(
                alice.account,
                List.of(new Message.Propose(channel.id(), new Incoming(0, 3, List.of(), Bytes.utf8("wrong"), null))));
        eventually(() -> channel.status().waitingFor().isEmpty());
        bob.store = () -> beforeRequests;
        bob.start().sideOf(channel).request(coin.units(10));
        assertThat(next(prompts).version()).isEqualTo(small.version());

        refused(Reason.TIMED_OUT, small.accept());
        assertThat(channel.balance(coin)).isEqualTo(coin.units(10));
    }

    @Test
    void aProposalWithAnAlteredAmountChangesNothing() {
        Person bob = person();
        Person alice = person(builder -> builder.responseTimeout(Duration.ofSeconds(2)));
        Channel channel = alice.open(bob, 10, 10);
        alice.bus.tap = message -> message instanceof Message.Propose propose
                ? new Message.Propose(
                        channel.id(),
                        new Incoming(
                                0,
                                propose.proposal().version(),
                                List.of(new Op.Pay(List.of(BigInteger.TWO), "")),
                                propose.proposal().signature(),
                                null))
                : message;

        InDoubtException doubt = failure(InDoubtException.class, channel.pay(coin.units(1)));
        assertThat(bob.sideOf(channel).status().version()).isZero();

        alice.bus.passAll();
        assertThat(done(doubt.outcome())).isTrue();
        assertThat(bob.sideOf(channel).balance(coin)).isEqualTo(coin.units(11));
    }

    @Test
    void nothingIsSignedAfterAStartUntilTheChainHasBeenSeen() {
        Person bob = person();
        Person alice = person(builder -> builder.responseTimeout(Duration.ofSeconds(2)));
        Channel channel = alice.open(bob, 10, 10);

        try (var outage = chain.outage(alice.account)) {
            assertThat(refused(Reason.TIMED_OUT, alice.start().sideOf(channel).pay(coin.units(1))))
                    .hasMessageContaining("chain could not be reached");
            assertThat(alice.sideOf(channel).status().waitingFor()).contains("the client to catch up with the chain");
        }
        assertThat(done(bob.sideOf(channel).pay(coin.units(1))).version()).isEqualTo(1);
    }
}
