package dev.sluice.core;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Connects clients within one JVM, for tests. A test can cut a party off and let it back. */
public final class MemoryNetwork {
    private static final String ADDRESS = "memory:";

    private final Map<Account, Member> members = new LinkedHashMap<>();
    private final Set<Account> isolated = new HashSet<>();
    private long handshakes;

    /** A network with nobody on it. */
    public MemoryNetwork() {}

    /** A bus for one client. */
    public Bus newBus() {
        return new Member(true);
    }

    /** A bus for a client that has no address, and only dials out. */
    public Bus newDiallingBus() {
        return new Member(false);
    }

    /** Drops this party's connections, and allows none until {@link #heal}. */
    public synchronized void isolate(Account account) {
        isolated.add(account);
        rewire();
    }

    /** Lets this party connect again. */
    public synchronized void heal(Account account) {
        isolated.remove(account);
        rewire();
    }

    private void rewire() {
        for (Member member : members.values()) {
            List.copyOf(member.links.values()).stream()
                    .filter(link -> !mayConnect(member, link.to()))
                    .forEach(link -> member.disconnect(link.to()));
            member.wanted.stream().map(members::get).filter(Objects::nonNull).forEach(member::link);
        }
    }

    private boolean mayConnect(Member one, Member other) {
        return !one.equals(other) && !isolated.contains(one.account()) && !isolated.contains(other.account());
    }

    private record Link(Member to, AtomicInteger unhandled) {}

    private record Started(Identity identity, Bus.Listener listener) {}

    private final class Member implements Bus {
        private static final int MAX_UNHANDLED_BYTES = 16 << 20;
        private static final int BYTES_PER_MESSAGE = 1024;
        private static final long REDIAL_MILLIS = 200;

        private final boolean listens;
        private final Set<Account> wanted = new LinkedHashSet<>();
        private final Map<Account, Link> links = new LinkedHashMap<>();
        private @Nullable Started started;

        Member(boolean listens) {
            this.listens = listens;
        }

        @Override
        public void start(Identity identity, Listener listener) {
            synchronized (MemoryNetwork.this) {
                started = new Started(identity, listener);
                Member earlier = members.get(account());
                if (earlier != null) {
                    earlier.close();
                }
                members.put(account(), this);
                rewire();
            }
        }

        @Override
        public List<String> addresses() {
            return listens ? List.of(ADDRESS) : List.of();
        }

        @Override
        public void connect(Peer peer) {
            if (!peer.addresses().stream().allMatch(ADDRESS::equals)) {
                throw new IllegalArgumentException("the only address on a memory network is " + ADDRESS);
            }
            synchronized (MemoryNetwork.this) {
                Member other = members.get(peer.account());
                if (!peer.addresses().isEmpty()
                        && wanted.add(peer.account())
                        && other != null
                        && equals(members.get(account()))) {
                    link(other);
                }
            }
        }

        @Override
        public void forget(Account peer) {
            synchronized (MemoryNetwork.this) {
                wanted.remove(peer);
            }
        }

        @Override
        public boolean send(Account peer, Bytes message) {
            synchronized (MemoryNetwork.this) {
                Link link = links.get(peer);
                if (link == null
                        || message.size() > MAX_MESSAGE_BYTES
                        || link.unhandled().get() >= MAX_UNHANDLED_BYTES) {
                    return false;
                }
                int cost = message.size() + BYTES_PER_MESSAGE;
                link.unhandled().addAndGet(cost);
                link.to().listener().onMessage(account(), message).whenComplete((handled, malformed) -> {
                    link.unhandled().addAndGet(-cost);
                    if (malformed != null) {
                        reconnect(link.to());
                    }
                });
                return true;
            }
        }

        @Override
        public void close() {
            synchronized (MemoryNetwork.this) {
                if (started != null) {
                    members.remove(account(), this);
                }
                List.copyOf(links.values()).forEach(link -> disconnect(link.to()));
            }
        }

        private void reconnect(Member other) {
            synchronized (MemoryNetwork.this) {
                disconnect(other);
                rewire();
            }
        }

        private void link(Member other) {
            if (!other.listens || !mayConnect(this, other) || links.containsKey(other.account())) {
                return;
            }
            if (believes(other) && other.believes(this)) {
                // Each side can send only once the other has heard of the connection.
                other.links.put(account(), new Link(this, new AtomicInteger()));
                listener().onConnected(other.account());
                links.put(other.account(), new Link(other, new AtomicInteger()));
                other.listener().onConnected(account());
            } else {
                CompletableFuture.delayedExecutor(REDIAL_MILLIS, TimeUnit.MILLISECONDS)
                        .execute(() -> reconnect(other));
            }
        }

        private boolean believes(Member other) {
            Bytes challenge = Bytes.utf8(ADDRESS + ++handshakes);
            return identity()
                    .verify(other.account(), challenge, other.identity().prove(challenge));
        }

        private void disconnect(Member other) {
            if (links.remove(other.account()) != null) {
                other.links.remove(account());
                listener().onDisconnected(other.account());
                other.listener().onDisconnected(account());
            }
        }

        private Identity identity() {
            return Objects.requireNonNull(started).identity();
        }

        private Account account() {
            return identity().account();
        }

        private Listener listener() {
            return Objects.requireNonNull(started).listener();
        }
    }
}
