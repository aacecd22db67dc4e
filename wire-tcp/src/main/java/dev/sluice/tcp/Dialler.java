package dev.sluice.tcp;

import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import io.netty.channel.Channel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Dials one peer's addresses in rounds until there is a session. An attempt that is slow goes on beside the next one,
 * so a frozen address delays the others only briefly and a loaded peer still gets its time. Only for the loop.
 */
final class Dialler {
    private static final System.Logger LOG = System.getLogger(Dialler.class.getPackageName());
    private static final long HEAD_START_MILLIS = 1500;
    private static final int CONNECT_MILLIS = 5000;
    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 10_000;
    /** Keeps a pause near a seventh of the outage so far, so that a peer which comes back is soon found. */
    private static final double PAUSE_GROWTH = 1.15;

    private static final long SHORT_SESSION_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Switchboard board;
    private final Account peer;
    private final List<Address> addresses;
    private final Set<Address> busy = new HashSet<>();
    private final Set<Greeting> greetings = new HashSet<>();
    private final Set<Address> warnedOf = new HashSet<>();
    private final Map<Address, Integer> lookUps = new HashMap<>();
    private @Nullable Future<?> timer;
    private @Nullable Address awaited;
    private boolean dialling;
    private int next;
    private int rounds;
    private int shortSessions;
    private long stoppedAtNanos = System.nanoTime();

    Dialler(Switchboard board, Account peer, List<Address> addresses) {
        this.board = board;
        this.peer = peer;
        this.addresses = addresses;
    }

    /** The pause after so many failed rounds, for a {@code jitter} from 0 to 1. */
    static long pauseMillis(int rounds, double jitter) {
        double full = Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS * Math.pow(PAUSE_GROWTH, rounds));
        return (long) (full * (1 + jitter) / 2);
    }

    List<Address> addresses() {
        return addresses;
    }

    void start() {
        dialling = true;
        dialNext();
    }

    /** Sessions that keep ending at once count as failures, or a peer that drops us would be dialled without rest. */
    void startAfterLoss() {
        shortSessions = System.nanoTime() - stoppedAtNanos < SHORT_SESSION_NANOS ? shortSessions + 1 : 0;
        rounds = shortSessions;
        dialling = true;
        pause();
    }

    /** Cuts a long pause short, because someone wants this peer now. */
    void hurry() {
        if (dialling && awaited == null && pauseMillis(rounds, 0) > HEAD_START_MILLIS) {
            rounds = 0;
            dialNext();
        }
    }

    void stop() {
        dialling = false;
        awaited = null;
        stoppedAtNanos = System.nanoTime();
        cancelTimer();
        warnedOf.clear();
        List.copyOf(greetings).forEach(Greeting::abandon);
    }

    private void dialNext() {
        while (next < addresses.size()) {
            Address address = addresses.get(next++);
            if (busy.add(address)) {
                awaited = address;
                dialNextAfter(HEAD_START_MILLIS);
                resolve(address)
                        .whenCompleteAsync((target, failure) -> attempt(address, target, failure), board.loop());
                return;
            }
        }
        pause();
    }

    private void pause() {
        next = 0;
        awaited = null;
        dialNextAfter(pauseMillis(rounds++, ThreadLocalRandom.current().nextDouble()));
    }

    private void dialNextAfter(long millis) {
        cancelTimer();
        timer = board.loop().after(millis, this::dialNext);
    }

    private void cancelTimer() {
        if (timer != null) {
            timer.cancel(false);
        }
    }

    private CompletableFuture<SocketAddress> resolve(Address address) {
        if (address instanceof Address.Unix unix) {
            return CompletableFuture.completedFuture(UnixDomainSocketAddress.of(unix.path()));
        }
        Address.Tcp tcp = (Address.Tcp) address;
        InetAddress literal =
                tcp.host().contains("%") ? null : NetUtil.createInetAddressFromIpAddressString(tcp.host());
        if (literal != null) {
            return CompletableFuture.completedFuture(new InetSocketAddress(literal, tcp.port()));
        }
        // Each attempt takes the next of the name's addresses.
        int turn = lookUps.merge(address, 1, Integer::sum) - 1;
        CompletableFuture<SocketAddress> found = new CompletableFuture<>();
        try {
            board.resolvers().execute(() -> {
                try {
                    InetAddress[] all = InetAddress.getAllByName(tcp.host());
                    found.complete(new InetSocketAddress(all[Math.floorMod(turn, all.length)], tcp.port()));
                } catch (UnknownHostException | RuntimeException e) {
                    found.completeExceptionally(e);
                }
            });
        } catch (RejectedExecutionException e) {
            found.completeExceptionally(e);
        }
        return found;
    }

    private void attempt(Address address, @Nullable SocketAddress target, @Nullable Throwable failure) {
        if (target == null || !dialling || !board.hasRoom()) {
            finished(address, failure);
            return;
        }
        Channel channel;
        try {
            channel = target instanceof InetSocketAddress ? new NioSocketChannel() : new NioDomainSocketChannel();
        } catch (RuntimeException e) {
            finished(address, e);
            return;
        }
        channel.config().setConnectTimeoutMillis(CONNECT_MILLIS);
        // On the loop, registering is done by the time it returns.
        Throwable unregistered = board.loop().events().register(channel).cause();
        if (unregistered != null) {
            finished(address, unregistered);
            return;
        }
        Connection connection = new Connection(board, channel);
        Greeting greeting = new Greeting(board, connection, peer);
        greetings.add(greeting);
        greeting.outcome().thenRun(() -> {
            greetings.remove(greeting);
            finished(address, connection.failure());
        });
        greeting.begin();
        channel.connect(target).addListener(result -> {
            if (!result.isSuccess()) {
                connection.fail(result.cause());
            }
        });
    }

    private void finished(Address address, @Nullable Throwable failure) {
        busy.remove(address);
        if (failure != null) {
            // A peer that is away is normal; one that answers wrongly points to a mistake in the settings.
            Level level = failure instanceof FormatException && warnedOf.add(address) ? Level.WARNING : Level.DEBUG;
            LOG.log(level, () -> "cannot reach " + peer + " at " + address + ": " + failure.getMessage());
        }
        if (dialling && address.equals(awaited)) {
            dialNext();
        }
    }
}
