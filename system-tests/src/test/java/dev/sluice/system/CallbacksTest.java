package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.api.Channel;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Receipt;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.core.internal.message.Message;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.spi.DevChain;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CallbacksTest extends Town {
    private final CompletableFuture<Void> endOfTest = new CompletableFuture<>();

    @AfterEach
    void releaseBlockedCallbacks() {
        endOfTest.complete(null);
    }

    @Test
    void listenersThatBlockOrThrowHoldUpNeitherPaymentsNorOtherListeners() {
        Person bob = person();
        bob.client.addListener(onPayment(endOfTest::join));
        bob.client.addListener(onPayment(() -> {
            throw new StackOverflowError("a broken listener");
        }));
        Channel channel = person().open(bob, 10, 0);

        IntStream.range(0, 3).forEach(i -> done(channel.pay(coin.units(1))));

        eventually(() -> bob.receipts.size() == 3);
        done(bob.sideOf(channel).close());
        assertThat(bob.gain()).isEqualTo(3);
    }

    @Test
    void aFuturesDependantMayBlockOrWaitForAnotherPayment() {
        Person bob = person();
        Channel channel = person().open(bob, 10, 0);
        bob.bus.drop(Message.Accept.class);

        channel.pay(coin.units(1)).thenRun(endOfTest::join);
        CompletableFuture<Receipt> nested = channel.pay(coin.units(2))
                .thenApply(receipt -> channel.pay(coin.units(3)).join());
        bob.bus.passAll();

        assertThat(done(nested).sent()).containsExactly(coin.units(3));
    }

    @Test
    void anOfferHandlerThatHangsOrThrowsStopsOnlyItsOwnOffer() {
        Person bob = person(builder -> builder.onOffer(offer -> {
            switch (offer.terms().peerDeposit(coin).units().intValue()) {
                case 1 -> endOfTest.join();
                case 2 -> throw new IllegalStateException("a secret");
                default -> offer.accept();
            }
        }));
        Person alice = person();

        alice.client.open(alice.offerTo(bob, 1, 0));
        assertThat(refused(RefusedException.Reason.DECLINED, alice.client.open(alice.offerTo(bob, 2, 0))))
                .hasMessageNotContaining("secret");
        assertThat(alice.open(bob, 3, 0).balance(coin)).isEqualTo(coin.units(3));
    }

    @Test
    void closingFailsWhatIsWaitingAndLeavesNoThreadThatKeepsTheJvmAlive() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Person bob = person();
        Person alice = person();
        Channel channel = alice.open(bob, 10, 0);
        bob.bus.drop(Message.class);
        CompletableFuture<Receipt> unanswered = channel.pay(coin.units(1));

        alice.stop();
        bob.stop();

        failure(InDoubtException.class, unanswered);
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(
                        thread -> !before.contains(thread) && thread.getName().startsWith("sluice"))
                .allMatch(Thread::isDaemon);
    }

    @Test
    void anUnknownPluginIsRefusedWithTheNamesOfThosePresent() {
        DevChain.User user = chain.newUser("alice");

        assertThatThrownBy(Sluice.client().backend("etherium", Map.of()).store(new MemoryStore())::start)
                .hasMessageContainingAll("etherium", "ethereum, fabric, sim");
        assertThatThrownBy(Sluice.client().backend(user).store("rocksdb:data")::start)
                .hasMessageContainingAll("rocksdb", "mapdb, postgres");
        assertThatThrownBy(
                        Sluice.client().backend(user).store(new MemoryStore()).listen("udp://127.0.0.1:1")::start)
                .hasMessageContainingAll("udp", "tcp, unix");
    }

    private static ClientListener onPayment(Runnable action) {
        return new ClientListener() {
            @Override
            public void onPayment(Receipt receipt) {
                action.run();
            }
        };
    }
}
