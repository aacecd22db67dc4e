package dev.sluice.tcp;

import static dev.sluice.conformance.BusParty.eventually;
import static dev.sluice.tcp.Frames.ALICE;
import static dev.sluice.tcp.Frames.BOB;
import static dev.sluice.tcp.RawPeer.sendToAll;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.conformance.BusParty;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class LivenessTest extends Scene {
    private static final Bytes PAY = Bytes.utf8("pay");
    private static final Bytes LARGEST = Bytes.of(new byte[Bus.MAX_MESSAGE_BYTES]);

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aFrozenPeerIsDroppedAndFoundAtItsNextAddress() throws Exception {
        ChildBus owner = own(ChildBus.start(LOOPBACK));
        BusParty standby = party("bob", LOOPBACK);
        BusParty alice = party("alice");
        alice.bus().connect(owner.peer());
        eventually("a connection", () -> alice.isConnectedTo(BOB.account()));
        alice.bus()
                .connect(Peer.of(
                        BOB.account(),
                        owner.peer().addresses().get(0),
                        standby.bus().addresses().get(0)));

        owner.freeze();

        alice.getThrough(standby, PAY);
        assertThat(alice.connectionsWith(BOB.account())).isEqualTo(2);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anAddressThatNeverAnswersDoesNotHoldUpTheNext() throws IOException {
        ServerSocket mute = own(new ServerSocket(0, 8, InetAddress.getLoopbackAddress()));
        BusParty bob = party("bob", LOOPBACK);
        BusParty alice = party(ALICE, new Caps(9, 9, 9, 9, 3600, true));

        alice.bus()
                .connect(Peer.of(
                        bob.account(),
                        "tcp://127.0.0.1:" + mute.getLocalPort(),
                        bob.bus().addresses().get(0)));

        alice.getThrough(bob, PAY);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void idlePausedAndCrossedConnectionsOutliveASilentOne() throws IOException {
        BusParty bob = party("bob", LOOPBACK);
        BusParty idle = party("idle");
        BusParty paused = party("paused");
        BusParty crossed = party("crossed", LOOPBACK);
        crossed.bus().connect(bob.peer());
        bob.bus().connect(crossed.peer());
        idle.connectTo(bob);
        paused.connectTo(bob);
        CompletableFuture<Void> dealtWith = new CompletableFuture<>();
        bob.onMessage((peer, message) -> dealtWith);
        for (int count = 0; count < 8; count++) {
            assertThat(paused.bus().send(bob.account(), LARGEST)).isTrue();
        }
        eventually("a pause", () -> bob.receivedFrom(paused.account()).size() == 2);

        int heartbeatBytes = own(RawPeer.proved(ALICE, bob.peer())).awaitEnd();

        assertThat(heartbeatBytes).isBetween(3 * Frame.HEADER_BYTES, 6 * Frame.HEADER_BYTES);
        assertThat(bob.receivedFrom(paused.account())).hasSize(2);
        dealtWith.complete(null);
        eventually("the rest", () -> bob.receivedFrom(paused.account()).size() == 8);
        assertThat(idle.connectionsWith(bob.account())).isEqualTo(1);
        assertThat(paused.connectionsWith(bob.account())).isEqualTo(1);
        assertThat(crossed.connectionsWith(bob.account())).isBetween(1, 2);
        assertThat(List.of(idle, paused, crossed)).allMatch(peer -> bob.isConnectedTo(peer.account()));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aHandshakeThatStallsIsEnded() throws IOException {
        BusParty bob = party(BOB, new Caps(9, 9, 9, 9, 1, true), LOOPBACK);

        assertThat(RawPeer.drain(own(RawPeer.plainSocket(bob.peer())))).isZero();
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aPeerThatMovedTakesThePlaceOfItsOldConnection() throws IOException {
        BusParty bob = party("bob", LOOPBACK);
        RawPeer old = own(RawPeer.proved(ALICE, bob.peer()));
        BusParty moved = party("alice");

        moved.connectTo(bob);

        bob.getThrough(moved, PAY);
        old.awaitEnd();
        assertThat(moved.connectionsWith(bob.account())).isEqualTo(1);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void peersThatDripLargeMessagesAreDroppedWhenMemoryIsShort() throws IOException {
        BusParty bob = party("bob", LOOPBACK);
        List<RawPeer> drippers = rawPeers(bob, 16);
        for (RawPeer dripper : drippers) {
            dripper.write(Bytes.fromHex("03100000").toArray());
        }

        eventually("one is dropped", () -> sendToAll(drippers, new byte[1]));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void peersThatNeverReadAreDroppedWhenMemoryIsShort() throws IOException {
        BusParty bob = party("bob", LOOPBACK);
        List<RawPeer> deaf = rawPeers(bob, 3);
        eventually("one is dropped", () -> {
            for (int index = 0; index < deaf.size(); index++) {
                bob.bus().send(raw(index), LARGEST);
            }
            return sendToAll(deaf, Frame.HEARTBEAT.toArray());
        });
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void theSocketFileOfAKilledProcessIsReplacedButALiveOneIsNot(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("bob");
        ChildBus first = own(ChildBus.start("unix://" + file));
        assertThatThrownBy(() -> party("bob", "unix://" + file))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("already in use");
        BusParty alice = party("alice");
        alice.bus().connect(first.peer());
        eventually("a connection", () -> alice.isConnectedTo(BOB.account()));

        first.close();
        assertThat(file).exists();
        BusParty second = party("bob", "unix://" + file);

        alice.getThrough(second, PAY);
        second.close();
        assertThat(file).doesNotExist();
    }

    private List<RawPeer> rawPeers(BusParty bob, int count) throws IOException {
        List<RawPeer> peers = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            peers.add(own(RawPeer.proved(new PlainIdentity(raw(index)), bob.peer())));
            sendToAll(peers, Frame.HEARTBEAT.toArray());
        }
        return peers;
    }

    private static Account raw(int index) {
        return PlainIdentity.named("raw " + index).account();
    }
}
