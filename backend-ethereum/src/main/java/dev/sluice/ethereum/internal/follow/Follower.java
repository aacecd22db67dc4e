package dev.sluice.ethereum.internal.follow;

import dev.sluice.error.FormatException;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.base.Worker;
import dev.sluice.ethereum.internal.rpc.Block;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.ethereum.internal.send.Observer;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One thread that follows the adjudicator for all of a client's channels, and makes every report. */
public final class Follower implements Observer, AutoCloseable {
    /**
     * What to follow.
     *
     * @param rescan whether to forget the stored view
     * @param onLog sees each of the adjudicator's logs, some more than once
     */
    public record Source(Rpc rpc, Tuning tuning, Bytes adjudicator, boolean rescan, Consumer<Log> onLog) {}

    private record Progress(long finalBlock, Set<Bytes> newerTransactions) {}

    private static final int FAILURES_TO_WARN = 3;
    private static final long MAX_RESTORE_NANOS = Duration.ofMinutes(1).toNanos();

    private final Rpc rpc;
    private final Tuning tuning;
    private final Warnings warnings;
    private final Watchlist watchlist;
    private final ChainReader chain;
    private final History history;
    private final AtomicBoolean lookAsked = new AtomicBoolean(true);
    private volatile Progress progress = new Progress(-1, Set.of());
    private volatile @Nullable Worker worker;
    private boolean storeRead;
    private boolean restoring = true;
    private long firstLookAt;
    private boolean current;
    private long chainTime;
    private long nextLookAt;
    private long nextHistoryAt = System.nanoTime();
    private int failedLooks;
    private int failedHistorySteps;

    public Follower(Source source, Store store, Warnings warnings) {
        this.rpc = source.rpc();
        this.tuning = source.tuning();
        this.warnings = warnings;
        this.watchlist = new Watchlist(store, warnings);
        Cursor cursor = source.rescan()
                ? null
                : Stored.read(store, Cursor.KEY, Cursor::read).orElse(null);
        this.chain = new ChainReader(tuning, new LogReader(source.adjudicator()), watchlist, cursor, source.onLog());
        // With a reader of its own, a scan keeps its wide ranges when new blocks are crowded.
        this.history = new History(tuning, new LogReader(source.adjudicator()), watchlist, warnings);
    }

    /** {@code onProgress} runs whenever the answers of the {@link Observer} may have changed. */
    public synchronized void start(Adjudicator.Listener listener, Runnable onProgress) {
        if (worker != null) {
            throw new IllegalStateException("the adjudicator has been started already");
        }
        Adjudicator.Listener guarded = new GuardedListener(listener);
        Worker started = new Worker("sluice-ethereum-follower", () -> step(guarded, onProgress));
        worker = started;
        started.start();
    }

    public void watch(ChannelId id, Params params) {
        watchlist.add(id, params);
        wake();
    }

    public void unwatch(ChannelId id) {
        watchlist.remove(id);
        wake();
    }

    @Override
    public long disputeGas() {
        return watchlist.disputeGas();
    }

    @Override
    public long finalBlock() {
        return progress.finalBlock();
    }

    @Override
    public boolean hasReported(@Nullable ChannelId channel, Receipt receipt) {
        Progress seen = progress;
        return (receipt.block() <= seen.finalBlock() || seen.newerTransactions().contains(receipt.transaction()))
                && (channel == null || !watchlist.awaitsFirstReport(channel));
    }

    @Override
    public void lookNow() {
        lookAsked.set(true);
        wake();
    }

    @Override
    public void close() {
        Worker running = worker;
        if (running != null) {
            running.close();
            save(true);
        }
    }

    private void wake() {
        Worker running = worker;
        if (running != null) {
            running.wake();
        }
    }

    private Duration step(Adjudicator.Listener listener, Runnable onProgress) {
        if (!storeRead) {
            watchlist.restore(chain.cursor() != null);
            storeRead = true;
        }
        watchlist.takeInRequests();
        boolean looked = (lookAsked.getAndSet(false) || System.nanoTime() - nextLookAt >= 0) && look();
        boolean recalled = isHistoryDue() && recall();
        if (recalled && restoring && !history.hasWork()) {
            lookNow();
        }
        Cursor cursor = chain.cursor();
        if (cursor != null && chain.tip() != null) {
            watchlist.report(listener, current);
            Progress before = progress;
            progress = new Progress(cursor.block(), watchlist.tail.transactions());
            if (recalled || !progress.equals(before)) {
                onProgress.run();
            }
        }
        if (looked && !isRestoring()) {
            listener.onTime(chainTime);
        }
        warnings.drainTo(listener::onWarning);
        save(false);
        return Duration.ofNanos(isHistoryDue() ? 0 : Math.max(0, nextLookAt - System.nanoTime()));
    }

    private boolean look() {
        long began = System.nanoTime();
        try {
            chainTime = Math.max(chainTime, ask(this::lookAt));
            current = true;
            failedLooks = 0;
            nextLookAt = began + tuning.pollInterval().toNanos();
        } catch (RpcException e) {
            current = false;
            nextLookAt = System.nanoTime() + tuning.backOff(++failedLooks).toNanos();
            if (failedLooks >= FAILURES_TO_WARN || e.kind() == RpcException.Kind.WRONG_CHAIN) {
                warnings.raise(
                        "look " + e.kind(), "the chain cannot be followed, so disputes go unseen: " + e.getMessage());
            }
        }
        return current;
    }

    private long lookAt(Node node) {
        long time = chain.look(node);
        long age = Instant.now().getEpochSecond() - time;
        if (!tuning.network().development() && age > tuning.maxLag().toSeconds()) {
            throw node.behind("lags, or this machine's clock is wrong: its newest block is " + age + " s old");
        }
        return time;
    }

    /** The first time waits for the past of the restored channels, but not so long that it endangers the others. */
    private boolean isRestoring() {
        if (firstLookAt == 0) {
            firstLookAt = System.nanoTime();
        }
        restoring = restoring && history.hasWork() && System.nanoTime() - firstLookAt < MAX_RESTORE_NANOS;
        return restoring;
    }

    private boolean isHistoryDue() {
        return current && System.nanoTime() - nextHistoryAt >= 0 && history.hasWork();
    }

    private boolean recall() {
        Cursor cursor = chain.cursor();
        Block tip = chain.tip();
        if (cursor == null || tip == null) {
            return false;
        }
        try {
            ask(node -> {
                history.step(node, cursor.block(), tip);
                return node;
            });
            failedHistorySteps = 0;
            return true;
        } catch (RpcException e) {
            nextHistoryAt =
                    System.nanoTime() + tuning.backOff(++failedHistorySteps).toNanos();
            if (failedHistorySteps >= FAILURES_TO_WARN) {
                warnings.raise("recall", "a channel is not guarded until its past can be read: " + e.getMessage());
            }
            return false;
        }
    }

    private <T> T ask(Function<Node, T> work) {
        return rpc.ask(node -> {
            try {
                return work.apply(node);
            } catch (FormatException e) {
                throw node.behind("sent something that the adjudicator cannot have said: " + e.getMessage());
            }
        });
    }

    private void save(boolean closing) {
        Cursor cursor = chain.cursor();
        if (storeRead && cursor != null) {
            watchlist.takeInRequests();
            watchlist.saver.save(cursor, closing);
        }
    }
}
