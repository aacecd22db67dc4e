package dev.sluice.tcp;

import static dev.sluice.conformance.BusParty.eventually;
import static dev.sluice.tcp.Frames.ALICE;
import static dev.sluice.tcp.Frames.BOB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.conformance.BusParty;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostilePeerTest extends Scene {
    private static final Bytes PAY = Bytes.utf8("pay");
    /** Longer than any wait here, so that no time-out can stand in for the rule under test. */
    private static final int PATIENT = 3600;

    private BusParty bob(int connections, int perOrigin, int handshakes, int handshakesPerOrigin) {
        return party(BOB, new Caps(connections, perOrigin, handshakes, handshakesPerOrigin, PATIENT, false), LOOPBACK);
    }

    private BusParty bob() {
        return bob(99, 99, 99, 99);
    }

    @Test
    void aRecordedHandshakeGetsNoConnectionEvenWithTheSameTlsKey() throws IOException {
        BusParty bob = bob();
        RawPeer first = own(RawPeer.dial(bob.peer()));
        Handshake recorded = first.handshake(ALICE, bob.account());
        first.write(recorded.hello());
        Frame proof = recorded.receive(first.read());
        first.write(proof);
        eventually("the real connection", () -> bob.isConnectedTo(ALICE.account()));

        RawPeer replay = own(RawPeer.dial(bob.peer()));
        replay.write(recorded.hello());
        replay.read();
        replay.write(proof);

        assertThat(replay.awaitEnd()).isZero();
        assertThat(bob.connectionsWith(ALICE.account())).isEqualTo(1);
    }

    @Test
    void aManInTheMiddleWhoRelaysEveryFrameGetsNoConnection() throws IOException {
        BusParty bob = bob();
        BusParty alice = party("alice");
        ServerSocket middle = own(new ServerSocket(0, 8, InetAddress.getLoopbackAddress()));
        alice.bus().connect(Peer.of(bob.account(), "tcp://127.0.0.1:" + middle.getLocalPort()));
        RawPeer toAlice = own(new RawPeer(middle.accept(), false));
        RawPeer toBob = own(RawPeer.dial(bob.peer()));

        toBob.write(toAlice.read());
        toAlice.write(toBob.read());
        Frame proof = toAlice.read();
        toBob.write(proof);

        assertThat(proof.kind()).isEqualTo(Frame.Kind.PROOF);
        assertThat(toBob.awaitEnd()).isZero();
        assertThat(bob.connectionsWith(alice.account())).isZero();
        assertThat(alice.connectionsWith(bob.account())).isZero();
    }

    @Test
    void olderTlsIsRefused() throws IOException {
        RawPeer peer = own(RawPeer.dial(bob().peer()));
        peer.socket.setEnabledProtocols(new String[] {"TLSv1.2"});

        assertThatThrownBy(peer.socket::startHandshake).hasMessageContaining("protocol_version");
    }

    @Test
    void plainTextIsHungUpOn() throws IOException {
        BusParty bob = bob();
        Socket socket = own(RawPeer.plainSocket(bob.peer()));

        socket.getOutputStream().write(Bytes.utf8("GET / HTTP/1.1\r\n\r\n").toArray());

        assertThat(RawPeer.drain(socket)).as("at most a TLS alert").isLessThan(32);
        party("carol").connectTo(bob);
    }

    @ParameterizedTest
    @ValueSource(strings = {"03000003706179", "03100000", "02000000", "01000001", "00000201", "0000000102", "ff000000"})
    void anythingButAHelloEndsAnUnprovedConnection(String bytes) throws IOException {
        RawPeer peer = own(RawPeer.dial(bob().peer()));
        peer.read();

        peer.write(Bytes.fromHex(bytes).toArray());

        assertThat(peer.awaitEnd()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"03100001", "03ffffff", "02000001", "04000000", "00000000", "01000000"})
    void aMalformedFrameEndsThatConnectionAndNothingElse(String bytes) throws IOException {
        BusParty bob = bob();
        BusParty carol = party("carol");
        carol.connectTo(bob);
        RawPeer peer = own(RawPeer.proved(ALICE, bob.peer()));
        peer.write(Frames.message(PAY));

        peer.write(Bytes.fromHex(bytes + "03000001ff").toArray());

        assertThat(peer.awaitEnd())
                .as("fewer heartbeats than silence would take")
                .isLessThan(4 * Frame.HEADER_BYTES);
        assertThat(bob.receivedFrom(ALICE.account())).containsExactly(PAY);
        carol.getThrough(bob, PAY);
        assertThat(bob.connectionsWith(carol.account())).isEqualTo(1);
    }

    @Test
    void aListenerThatThrowsLosesOnlyThatConnection() {
        BusParty bob = bob();
        BusParty alice = party("alice");
        alice.connectTo(bob);
        bob.onMessage((peer, message) -> {
            throw new AssertionError("a bug");
        });

        alice.bus().send(bob.account(), PAY);

        eventually("a new connection", () -> bob.connectionsWith(alice.account()) == 2);
    }

    @Test
    void aListenerMayCloseItsOwnBus() {
        BusParty bob = bob();
        BusParty alice = party("alice");
        alice.connectTo(bob);
        bob.onMessage((peer, message) -> CompletableFuture.runAsync(bob.bus()::close, Runnable::run));

        alice.bus().send(bob.account(), PAY);

        eventually("the end", () -> !alice.isConnectedTo(bob.account()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ofTwoCrossedConnectionsTheOneThatTheLowerAccountDialledStays(boolean busIsLower) throws IOException {
        BusParty bob = bob();
        PlainIdentity other = PlainIdentity.named(busIsLower ? "carol" : "alice");
        ServerSocket server = own(new ServerSocket(0, 8, InetAddress.getLoopbackAddress()));
        bob.bus().connect(Peer.of(other.account(), "tcp://127.0.0.1:" + server.getLocalPort()));
        RawPeer dialledByBob = own(new RawPeer(server.accept(), false));
        Handshake accepting = dialledByBob.handshake(other, null);
        dialledByBob.write(accepting.hello());
        accepting.receive(dialledByBob.read());
        dialledByBob.write(accepting.receive(dialledByBob.read()));
        eventually("the first connection", () -> bob.isConnectedTo(other.account()));

        RawPeer dialledByOther = own(RawPeer.proved(other, bob.peer()));

        (busIsLower ? dialledByOther : dialledByBob).awaitEnd();
        (busIsLower ? dialledByBob : dialledByOther).write(Frames.message(PAY));
        eventually("delivery", () -> bob.receivedFrom(other.account()).contains(PAY));
        assertThat(bob.connectionsWith(other.account())).isEqualTo(busIsLower ? 1 : 2);
    }

    @Test
    void tlsRecordsThatHoldNoFrameEndTheConnection() throws IOException {
        BusParty bob = bob();
        RawPeer peer = own(RawPeer.proved(ALICE, bob.peer()));

        // The bus may hang up before, or after, the last of these is written.
        catchThrowable(() -> {
            for (int keyUpdate = 0; keyUpdate < 4000; keyUpdate++) {
                peer.socket.startHandshake();
            }
            peer.write(Frames.message(PAY));
        });

        peer.awaitEnd();
        assertThat(bob.receivedFrom(ALICE.account())).isEmpty();
    }

    @Test
    void tlsAnswersThatPileUpUnreadEndTheConnection() throws Exception {
        Switchboard board = new Switchboard(BOB, new ChildBus.Hoarder(bob().bus(), List.of()), Caps.STANDARD);
        own(() -> board.close(() -> {}));

        Future<Boolean> open = board.loop().events().submit(() -> {
            EmbeddedChannel channel = new EmbeddedChannel();
            Connection connection = new Connection(board, channel);
            new Greeting(board, connection, null).begin();
            channel.pipeline().firstContext().write(Unpooled.wrappedBuffer(new byte[256 << 10]));
            channel.runPendingTasks();
            return connection.isOpen();
        });

        assertThat(open.get()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void connectionsBeyondACapAreRefusedUntilOneEnds(boolean capInAll) throws IOException {
        BusParty bob = capInAll ? bob(2, 99, 99, 99) : bob(99, 2, 99, 99);
        party("carol").connectTo(bob);
        BusParty dave = party("dave");
        dave.connectTo(bob);

        assertThat(RawPeer.drain(own(RawPeer.plainSocket(bob.peer())))).isZero();

        dave.close();
        party("erin").connectTo(bob);
    }

    @Test
    void oneAddressCannotHoldManyHandshakes() throws IOException {
        BusParty bob = bob(99, 99, 99, 1);
        RawPeer idle = own(RawPeer.dial(bob.peer()));
        idle.read();

        assertThat(RawPeer.drain(own(RawPeer.plainSocket(bob.peer())))).isZero();

        idle.close();
        party("carol").connectTo(bob);
    }

    @Test
    void atTheCapOnHandshakesNewcomersWaitTheirTurn() throws IOException {
        BusParty bob = bob(99, 99, 1, 99);
        RawPeer idle = own(RawPeer.dial(bob.peer()));
        idle.read();
        RawPeer waiting = own(RawPeer.dial(bob.peer()));
        waiting.socket.setSoTimeout(500);

        assertThatThrownBy(waiting::read).isInstanceOf(SocketTimeoutException.class);

        idle.close();
        waiting.close();
        party("carol").connectTo(bob);
    }
}
