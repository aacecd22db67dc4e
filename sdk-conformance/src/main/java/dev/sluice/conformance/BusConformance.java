package dev.sluice.conformance;

import static dev.sluice.conformance.BusParty.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/**
 * What every {@link Bus} must do. Extend it, and say how to make a bus and an address. The suite sets up no faults of
 * its own, so it expects a connection that stays up to deliver each message once and in order.
 */
public abstract class BusConformance {
    private static final Bytes HELLO = Bytes.utf8("hello");
    private static final Bytes AGAIN = Bytes.utf8("again");
    /** No bus should hold this much for one peer, counting both ends and whatever lies between. */
    private static final int TOO_MANY_BYTES = 128 << 20;

    private final List<BusParty> parties = new ArrayList<>();

    /** For subclasses. */
    protected BusConformance() {}

    /** A bus that is not yet started, and will listen at these addresses, or only dial out if there are none. */
    protected abstract Bus newBus(List<String> listenAddresses);

    /** An address that is free to listen at. It may leave a choice to the bus, as port 0 does. */
    protected abstract String newAddress();

    @AfterEach
    final void closeParties() {
        assertAll(parties.stream().<Executable>map(party -> party::close));
    }

    @Test
    void aPartyThatOnlyDialsOutSendsAndReceives() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);

        assertThat(alice.bus().addresses()).isEmpty();
        assertThat(alice.bus().send(bob.account(), HELLO)).isTrue();
        assertThat(bob.bus().send(alice.account(), AGAIN)).isTrue();
        expect(bob, alice, List.of(HELLO));
        expect(alice, bob, List.of(AGAIN));
    }

    @Test
    void messagesFromEmptyToTheLargestArriveWholeAndInOrder() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);
        List<Bytes> messages = IntStream.of(0, 1, 255, 16_384, Bus.MAX_MESSAGE_BYTES, 0, 65_537, 2)
                .mapToObj(BusConformance::noise)
                .toList();

        messages.forEach(message -> eventually("room", () -> alice.bus().send(bob.account(), message)));

        expect(bob, alice, messages);
    }

    @Test
    void eachSendingThreadKeepsItsOrder() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);

        CompletableFuture.allOf(IntStream.range(0, 4)
                        .mapToObj(thread -> CompletableFuture.runAsync(
                                () -> numbered(thread).forEach(message -> sendWhenThereIsRoom(alice, bob, message)),
                                task -> new Thread(task).start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();

        eventually(
                "all messages",
                () -> bob.receivedFrom(alice.account()).size()
                        == 4 * numbered(0).size());
        for (int thread = 0; thread < 4; thread++) {
            Set<Bytes> own = Set.copyOf(numbered(thread));
            assertThat(bob.receivedFrom(alice.account()).stream()
                            .filter(own::contains)
                            .toList())
                    .isEqualTo(numbered(thread));
        }
    }

    @Test
    void aListenerMayAnswerFromItsCallback() {
        BusParty alice = dialler();
        BusParty bob = listener();
        bob.onMessage((peer, message) -> {
            bob.bus().send(peer, message);
            return CompletableFuture.completedFuture(null);
        });
        alice.connectTo(bob);

        numbered(0).forEach(message -> sendWhenThereIsRoom(alice, bob, message));

        expect(alice, bob, numbered(0));
    }

    @Test
    void eachMessageReachesOnlyItsAddresseeAndNamesItsSender() {
        BusParty hub = listener();
        List<BusParty> spokes = List.of(dialler(), dialler(), dialler());
        spokes.forEach(spoke -> spoke.connectTo(hub));

        for (BusParty spoke : spokes) {
            spoke.bus().send(hub.account(), spoke.account().bytes());
            hub.bus().send(spoke.account(), spoke.account().bytes());
        }

        for (BusParty spoke : spokes) {
            expect(hub, spoke, List.of(spoke.account().bytes()));
            expect(spoke, hub, List.of(spoke.account().bytes()));
        }
    }

    @Test
    void sendingWithoutAConnectionReturnsFalse() {
        assertThat(dialler().bus().send(listener().account(), HELLO)).isFalse();
    }

    @Test
    void aMalformedAddressIsRefusedAtOnce() {
        Bus bus = dialler().bus();
        Peer peer = Peer.of(listener().account(), "not an address");

        assertThatIllegalArgumentException().isThrownBy(() -> bus.connect(peer));
    }

    @Test
    void connectingAgainKeepsTheConnection() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);

        alice.bus().connect(bob.peer());
        bob.bus().connect(alice.peer());
        alice.getThrough(bob, HELLO);
        bob.getThrough(alice, HELLO);

        assertThat(alice.connectionsWith(bob.account())).isEqualTo(1);
        assertThat(bob.connectionsWith(alice.account())).isEqualTo(1);
    }

    @Test
    void partiesThatDialEachOtherAtOnceEndUpConnected() {
        BusParty alice = listener();
        BusParty bob = listener();

        alice.bus().connect(bob.peer());
        bob.bus().connect(alice.peer());

        alice.getThrough(bob, HELLO);
        bob.getThrough(alice, HELLO);
    }

    @Test
    void aListenerThatRestartsIsFoundAgain() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);
        List<String> addresses = bob.bus().addresses();

        bob.close();
        eventually("the loss is noticed", () -> !alice.isConnectedTo(bob.account()));
        assertThat(alice.bus().send(bob.account(), HELLO)).isFalse();
        BusParty restarted = start(addresses, bob.identity());

        alice.getThrough(restarted, AGAIN);
        assertThat(alice.connectionsWith(bob.account())).isEqualTo(2);
    }

    @Test
    void aDiallerThatRestartsIsHeardAgain() {
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);

        alice.close();
        BusParty restarted = start(List.of(), alice.identity());
        restarted.bus().connect(bob.peer());

        bob.getThrough(restarted, AGAIN);
        assertThat(bob.connectionsWith(alice.account())).isEqualTo(2);
    }

    @Test
    void addressesAreTriedInTurnPastOneThatAnotherAccountHolds() {
        BusParty alice = dialler();
        BusParty bob = listener();
        BusParty other = listener();

        alice.bus().connect(Peer.of(bob.account(), address(other), address(bob)));

        alice.getThrough(bob, HELLO);
        assertThat(other.receivedFrom(alice.account())).isEmpty();
        assertThat(alice.connectionsWith(other.account())).isZero();
    }

    @Test
    void aLaterCallReplacesTheAddresses() {
        BusParty alice = dialler();
        BusParty bob = listener();

        alice.bus().connect(Peer.of(bob.account(), address(listener())));
        alice.bus().connect(bob.peer());

        alice.getThrough(bob, HELLO);
    }

    @Test
    void aForgottenPeerIsNotDialledAgain() {
        BusParty alice = dialler();
        BusParty witness = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);
        witness.connectTo(bob);
        List<String> addresses = bob.bus().addresses();

        alice.bus().forget(bob.account());
        for (int restart = 0; restart < 3; restart++) {
            bob.close();
            bob = start(addresses, bob.identity());
            witness.getThrough(bob, HELLO);
        }

        assertThat(alice.connectionsWith(bob.account())).isEqualTo(1);
    }

    @Test
    void aDiallerThatClaimsAnotherAccountGetsNoConnection() {
        BusParty bob = listener();
        Impostor impostor = new Impostor(BusParty.newIdentity().account(), new AtomicInteger());

        start(List.of(), impostor).bus().connect(bob.peer());

        // A second proof shows that the first attempt is over.
        eventually("two attempts", () -> impostor.proofs().get() >= 2 || bob.isConnectedTo(impostor.account()));
        assertThat(bob.connectionsWith(impostor.account())).isZero();
    }

    @Test
    void aListenerThatClaimsAnotherAccountGetsNoConnection() {
        BusParty alice = dialler();
        Impostor impostor = new Impostor(BusParty.newIdentity().account(), new AtomicInteger());

        alice.bus().connect(start(List.of(newAddress()), impostor).peer());

        eventually("two attempts", () -> impostor.proofs().get() >= 2 || alice.isConnectedTo(impostor.account()));
        assertThat(alice.connectionsWith(impostor.account())).isZero();
    }

    @Test
    void aMalformedMessageDropsThatConnectionAndNoOther() {
        BusParty hub = listener();
        BusParty careless = dialler();
        BusParty careful = dialler();
        careless.connectTo(hub);
        careful.connectTo(hub);
        hub.onMessage((peer, message) -> message.isEmpty()
                ? CompletableFuture.failedFuture(new FormatException("it is empty"))
                : CompletableFuture.completedFuture(null));

        careless.bus().send(hub.account(), Bytes.EMPTY);

        eventually("a new connection", () -> hub.connectionsWith(careless.account()) == 2);
        careless.getThrough(hub, HELLO);
        careful.getThrough(hub, HELLO);
        assertThat(hub.connectionsWith(careful.account())).isEqualTo(1);
    }

    @Test
    void aFloodIsHeldBackWhileOthersGetThroughAndNothingAcceptedIsLost() {
        BusParty hub = listener();
        BusParty flooder = dialler();
        BusParty modest = dialler();
        flooder.connectTo(hub);
        modest.connectTo(hub);
        CompletableFuture<Void> dealtWith = new CompletableFuture<>();
        hub.onMessage((peer, message) -> dealtWith);
        Bytes large = noise(256 << 10);
        List<Bytes> accepted = new ArrayList<>();

        // Refusals in many rounds show that the receiver has stopped, not merely that the sender was quick.
        for (int round = 0; round < 32; round++) {
            while (flooder.bus().send(hub.account(), large)) {
                accepted.add(large);
                assertThat(accepted.size() * large.size()).isLessThan(TOO_MANY_BYTES);
            }
            modest.getThrough(hub, noise(round));
        }

        dealtWith.complete(null);
        expect(hub, flooder, accepted);
    }

    @Test
    void closingEndsEveryThreadAndMayBeRepeated() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        BusParty alice = dialler();
        BusParty bob = listener();
        alice.connectTo(bob);
        alice.getThrough(bob, HELLO);

        List.of(alice, bob, alice).forEach(BusParty::close);

        assertThat(alice.bus().send(bob.account(), HELLO)).isFalse();
        eventually("no new thread is left", () -> {
            Set<Thread> left = new HashSet<>(Thread.getAllStackTraces().keySet());
            left.removeAll(before);
            // The JDK's own pools and the test library's belong to no bus.
            left.removeIf(thread -> thread.getName().matches("(ForkJoinPool|CompletableFuture|awaitility).*"));
            return left.isEmpty();
        });
    }

    private BusParty listener() {
        return start(List.of(newAddress()), BusParty.newIdentity());
    }

    private BusParty dialler() {
        return start(List.of(), BusParty.newIdentity());
    }

    private BusParty start(List<String> addresses, Identity identity) {
        BusParty party = new BusParty(newBus(addresses), identity);
        parties.add(party);
        return party;
    }

    private static String address(BusParty party) {
        return party.bus().addresses().get(0);
    }

    private static void sendWhenThereIsRoom(BusParty sender, BusParty receiver, Bytes message) {
        if (!sender.bus().send(receiver.account(), message)) {
            eventually("room", () -> sender.bus().send(receiver.account(), message));
        }
    }

    private static void expect(BusParty receiver, BusParty sender, List<Bytes> messages) {
        eventually("all messages", () -> receiver.receivedFrom(sender.account()).size() >= messages.size());
        assertThat(receiver.receivedFrom(sender.account()).equals(messages))
                .as("the same messages in the same order")
                .isTrue();
    }

    private static List<Bytes> numbered(int series) {
        return IntStream.range(0, 200)
                .mapToObj(n -> Bytes.utf8(series + "/" + n))
                .toList();
    }

    private static Bytes noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return Bytes.of(bytes);
    }

    /** Claims an account, signs with another key, and believes everyone. */
    private record Impostor(Account account, AtomicInteger proofs) implements Identity {
        @Override
        public Bytes prove(Bytes challenge) {
            proofs.incrementAndGet();
            return BusParty.newIdentity().prove(challenge);
        }

        @Override
        public boolean verify(Account holder, Bytes challenge, Bytes proof) {
            return true;
        }
    }
}
