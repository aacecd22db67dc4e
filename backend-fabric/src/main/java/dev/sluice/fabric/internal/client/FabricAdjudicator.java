package dev.sluice.fabric.internal.client;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Sends calls, has the chain followed, and starts the period of any watched dispute that lacks one. */
final class FabricAdjudicator implements Adjudicator, AutoCloseable {
    private static final System.Logger LOG = System.getLogger(FabricAdjudicator.class.getName());
    private static final int CALLS_AT_ONCE = 32;

    private final Connection connection;
    private final Ledger ledger;
    private final Memory memory;
    private final Scheme scheme;
    private final Watches watches = new Watches();
    private final Lane calls = new Lane("call", CALLS_AT_ONCE);
    private final Lane starts = new Lane("start", CALLS_AT_ONCE);
    /** An account's deposits all write its purse, so two at once would only void each other. */
    private final Lane deposits = new Lane("deposit", 1);

    private final Map<ChannelId, CompletableFuture<Void>> starting = new ConcurrentHashMap<>();
    private final Threads threads = new Threads("follower");
    private volatile @Nullable Runnable stopFollowing;

    FabricAdjudicator(Connection connection, Ledger ledger, Memory memory, Scheme scheme) {
        this.connection = connection;
        this.ledger = ledger;
        this.memory = memory;
        this.scheme = scheme;
    }

    @Override
    public synchronized void start(Listener listener) {
        if (stopFollowing != null) {
            throw new IllegalStateException("the adjudicator has been started or closed already");
        }
        Follower follower = new Follower(connection, ledger, memory, watches, listener, this::startPeriod);
        Thread thread = threads.newThread(follower);
        stopFollowing = () -> {
            follower.stop();
            thread.interrupt();
        };
        thread.start();
    }

    @Override
    public void watch(ChannelId id, Params params) {
        watches.add(id, params);
    }

    @Override
    public void unwatch(ChannelId id) {
        watches.remove(id);
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        return (call instanceof Call.Deposit ? deposits : calls).run(deadline, () -> {
            try {
                send(call);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Connection.unavailable("the backend closed before the committed call was reported", e);
            }
        });
    }

    boolean isSending() {
        return calls.isBusy() || starts.isBusy() || deposits.isBusy();
    }

    void lookNow() {
        watches.wantLook();
    }

    @Override
    public void close() {
        synchronized (this) {
            Runnable stop = stopFollowing;
            stopFollowing = () -> {};
            if (stop != null) {
                stop.run();
            }
        }
        threads.join();
        deposits.close();
        calls.close();
        starts.close();
    }

    private void send(Call call) throws InterruptedException {
        Submitter.Committed committed = ledger.call(call);
        long height = committed.block() + 1;
        if (Ledger.decode(committed.result(), Entry::read).awaitsStart()) {
            try {
                startPeriod(scheme.channelId(call.params())).get();
                height = Math.max(height, connection.height());
            } catch (ExecutionException | ChainException e) {
                // The call itself is committed, and whoever watches the channel goes on trying.
                LOG.log(Level.DEBUG, "the period of a committed call is not known to have started", e);
            }
        }
        if (stopFollowing != null
                && !watches.awaitReported(height, connection.config().timeout())) {
            throw Connection.unavailable(
                    "the call is in block " + committed.block() + ", but the peer has not reported it since", null);
        }
    }

    /** One attempt per channel is under way at a time. The follower asks again at each look for as long as needed. */
    private CompletableFuture<Void> startPeriod(ChannelId id) {
        CompletableFuture<Void> attempt = starting.computeIfAbsent(id, same -> starts.run(0, () -> ledger.start(id)));
        attempt.whenComplete((done, failure) -> starting.remove(id, attempt));
        return attempt;
    }
}
