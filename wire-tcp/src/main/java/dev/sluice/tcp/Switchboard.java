package dev.sluice.tcp;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The state of a started bus: its connections, one session for each account, and what they share. */
final class Switchboard {
    private static final System.Logger LOG = System.getLogger(Switchboard.class.getPackageName());

    private final Identity identity;
    private final Bus.Listener listener;
    private final Caps caps;
    private final Tls tls = new Tls();
    private final Loop loop = Loop.acquire();
    private final Workers handshakers = new Workers("sluice-tcp-handshake", 2);
    private final Workers resolvers = new Workers("sluice-tcp-resolve", 4);
    private final Quota incoming = new Quota(2, 1024, this::resumeSoon);
    private final Quota outgoing = new Quota(8, 64, () -> {});
    private final Map<Account, Session> sessions = new ConcurrentHashMap<>();
    private final AtomicBoolean resuming = new AtomicBoolean();
    private final Future<?> ticker;
    private volatile boolean stopped;

    // Only for the loop, as are all methods that do not say otherwise.
    private final Set<Connection> connections = new HashSet<>();
    private final Set<Connection> paused = new LinkedHashSet<>();
    private final Map<Account, Dialler> diallers = new HashMap<>();

    Switchboard(Identity identity, Bus.Listener listener, Caps caps) {
        this.identity = identity;
        this.listener = listener;
        this.caps = caps;
        this.ticker = loop.events()
                .scheduleWithFixedDelay(
                        () -> List.copyOf(connections).forEach(Connection::tick), 1, 1, TimeUnit.SECONDS);
    }

    Identity identity() {
        return identity;
    }

    Caps caps() {
        return caps;
    }

    Tls tls() {
        return tls;
    }

    Loop loop() {
        return loop;
    }

    Executor handshakers() {
        return handshakers;
    }

    Executor resolvers() {
        return resolvers;
    }

    Quota incoming() {
        return incoming;
    }

    Quota outgoing() {
        return outgoing;
    }

    /** Safe from any thread. */
    boolean send(Account peer, Bytes message) {
        Session session = sessions.get(peer);
        return session != null && session.send(message);
    }

    void connect(Account peer, List<Address> addresses) {
        Dialler dialler = diallers.get(peer);
        if (dialler != null && dialler.addresses().equals(addresses)) {
            dialler.hurry();
            return;
        }
        forget(peer);
        if (!stopped && !addresses.isEmpty()) {
            dialler = new Dialler(this, peer, addresses);
            diallers.put(peer, dialler);
            if (!sessions.containsKey(peer)) {
                dialler.start();
            }
        }
    }

    void forget(Account peer) {
        Dialler dialler = diallers.remove(peer);
        if (dialler != null) {
            dialler.stop();
        }
    }

    boolean hasRoom() {
        return !stopped && connections.size() < caps.connections();
    }

    void opened(Connection connection) {
        connections.add(connection);
    }

    void closed(Connection connection) {
        connections.remove(connection);
        paused.remove(connection);
    }

    void setPaused(Connection connection, boolean pause) {
        if (pause) {
            paused.add(connection);
        } else {
            paused.remove(connection);
        }
    }

    /** Makes a new session its account's only one, or closes it. */
    void offer(Session session) {
        Account peer = session.peer();
        Session older = sessions.get(peer);
        if (older != null && !session.supersedes(older)) {
            session.close("both sides dialled, and the other connection stays");
            return;
        }
        sessions.put(peer, session);
        if (older != null) {
            older.close("a newer connection takes its place");
        }
        Dialler dialler = diallers.get(peer);
        if (dialler != null) {
            dialler.stop();
        }
        tell(() -> listener.onConnected(peer));
    }

    void ended(Session session) {
        Account peer = session.peer();
        if (sessions.remove(peer, session)) {
            Dialler dialler = diallers.get(peer);
            if (dialler != null) {
                dialler.startAfterLoss();
            }
            tell(() -> listener.onDisconnected(peer));
        }
    }

    CompletionStage<Void> deliver(Account peer, Bytes message) {
        try {
            return stopped
                    ? CompletableFuture.completedFuture(null)
                    : Objects.requireNonNull(listener.onMessage(peer, message));
        } catch (RuntimeException | Error e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /** Safe from any thread. {@code stopListening} runs on the loop. */
    void close(Runnable stopListening) {
        stopped = true;
        ticker.cancel(false);
        try {
            loop.closeSockets(() -> {
                stopListening.run();
                List.copyOf(diallers.keySet()).forEach(this::forget);
                List.copyOf(connections).forEach(connection -> connection.close("the bus is closing"));
            });
        } finally {
            handshakers.close();
            resolvers.close();
            loop.release();
        }
    }

    private void tell(Runnable event) {
        try {
            if (!stopped) {
                event.run();
            }
        } catch (RuntimeException | Error e) {
            LOG.log(Level.WARNING, "the bus's listener failed", e);
        }
    }

    private void resumeSoon() {
        if (resuming.compareAndSet(false, true)) {
            loop.execute(this::resumeInTurn);
        }
    }

    private void resumeInTurn() {
        resuming.set(false);
        List<Connection> waiting = List.copyOf(paused);
        if (!waiting.isEmpty()) {
            // The first in line goes last next time.
            paused.remove(waiting.get(0));
            paused.add(waiting.get(0));
        }
        waiting.forEach(Connection::resume);
    }
}
