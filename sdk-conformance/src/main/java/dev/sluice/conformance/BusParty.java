package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;

/** A started bus and a record of what its listener heard, for {@link BusConformance} and a bus's own tests. */
public final class BusParty implements AutoCloseable {
    private final Bus bus;
    private final Identity identity;
    private final Map<Account, Queue<Bytes>> received = new ConcurrentHashMap<>();
    private final Map<Account, Integer> connections = new ConcurrentHashMap<>();
    private final Map<Account, Boolean> connected = new ConcurrentHashMap<>();
    private final Queue<String> violations = new ConcurrentLinkedQueue<>();
    private volatile BiFunction<Account, Bytes, CompletionStage<Void>> handler =
            (peer, message) -> CompletableFuture.completedFuture(null);
    private volatile boolean closed;

    /** Starts the bus. */
    public BusParty(Bus bus, Identity identity) {
        this.bus = bus;
        this.identity = identity;
        bus.start(identity, new Recorder());
    }

    /** A fresh account that signs for real and needs no backend. */
    static Identity newIdentity() {
        return new Ed25519Identity();
    }

    /** Waits for a condition, with time to spare for a loaded machine. */
    public static void eventually(String what, Callable<Boolean> condition) {
        await(what)
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofMinutes(2))
                .until(condition);
    }

    /** The bus under test. */
    public Bus bus() {
        return bus;
    }

    /** What the bus was started with. */
    public Identity identity() {
        return identity;
    }

    /** The account of the identity. */
    public Account account() {
        return identity.account();
    }

    /** This party as others dial it. */
    public Peer peer() {
        return new Peer(account(), bus.addresses());
    }

    /** Sets what the listener returns for each message from now on. By default a message is dealt with at once. */
    public void onMessage(BiFunction<Account, Bytes, CompletionStage<Void>> handler) {
        this.handler = handler;
    }

    /** The peer's messages so far, in order. */
    public List<Bytes> receivedFrom(Account peer) {
        return new ArrayList<>(inbox(peer));
    }

    /** How often the peer has connected. */
    public int connectionsWith(Account peer) {
        return connections.getOrDefault(peer, 0);
    }

    /** Whether the last news of the peer was that it connected. */
    public boolean isConnectedTo(Account peer) {
        return connected.getOrDefault(peer, false);
    }

    /** Dials the other party, and waits until both know of the connection. */
    public void connectTo(BusParty other) {
        bus.connect(other.peer());
        eventually("a connection", () -> isConnectedTo(other.account()) && other.isConnectedTo(account()));
    }

    /** Repeats a message until the other party has it, as a client would. */
    public void getThrough(BusParty other, Bytes message) {
        eventually("delivery", () -> {
            bus.send(other.account(), message);
            return other.inbox(account()).contains(message);
        });
    }

    /** Closes the bus, and fails if its events ever came in an order that the contract forbids. */
    @Override
    public void close() {
        bus.close();
        closed = true;
        assertThat(violations).as("events out of order").isEmpty();
    }

    private Queue<Bytes> inbox(Account peer) {
        return received.computeIfAbsent(peer, account -> new ConcurrentLinkedQueue<>());
    }

    private final class Recorder implements Bus.Listener {
        @Override
        public void onConnected(Account peer) {
            check(true, "a connection");
            connections.merge(peer, 1, Integer::sum);
            connected.put(peer, true);
        }

        @Override
        public void onDisconnected(Account peer) {
            check(isConnectedTo(peer), "a disconnection");
            connected.put(peer, false);
        }

        @Override
        public CompletionStage<Void> onMessage(Account peer, Bytes message) {
            check(isConnectedTo(peer), "a message");
            // Whoever sees the message may change the handler, which must not affect this message.
            var current = handler;
            inbox(peer).add(message);
            return current.apply(peer, message);
        }

        private void check(boolean expected, String event) {
            if (closed || !expected) {
                violations.add(event + (closed ? " after close" : " without a connection"));
            }
        }
    }
}
