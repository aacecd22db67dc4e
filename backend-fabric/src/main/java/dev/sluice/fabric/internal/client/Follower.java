package dev.sluice.fabric.internal.client;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Adjudicator;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the chain again and again, and tells the listener. Events say which channels to read; the records come from
 * the peer's state, so no report depends on stored data. A Fabric block is final, so both views are the same.
 */
final class Follower implements Runnable {
    private static final System.Logger LOG = System.getLogger(Follower.class.getName());
    private static final String CHECKPOINT = "checkpoint";
    /** Beyond this many blocks, reading every watched channel is quicker than going through the events. */
    private static final long MAX_REPLAYED_BLOCKS = 1000;

    private final Connection connection;
    private final Config config;
    private final Ledger ledger;
    private final Memory memory;
    private final Watches watches;
    private final Adjudicator.Listener listener;
    private final Function<ChannelId, CompletableFuture<Void>> starter;
    private final BlockFeed feed;
    private long checkpoint;
    private long savedCheckpoint;
    private long heightElsewhere;
    private long lastGoodLookNanos = System.nanoTime();
    private boolean warned;
    private boolean warnedOfStart;
    private volatile @Nullable String startFailure;
    private volatile boolean stopped;

    Follower(
            Connection connection,
            Ledger ledger,
            Memory memory,
            Watches watches,
            Adjudicator.Listener listener,
            Function<ChannelId, CompletableFuture<Void>> starter) {
        this.connection = connection;
        this.config = connection.config();
        this.ledger = ledger;
        this.memory = memory;
        this.watches = watches;
        this.listener = listener;
        this.starter = starter;
        this.checkpoint = memory.recall(CHECKPOINT, Decoder::number).orElse(0L);
        this.savedCheckpoint = checkpoint;
        this.feed = new BlockFeed(connection, checkpoint, (block, ids) -> watches.changed(block.getNumber(), ids));
    }

    /** The thread must be interrupted too. The flag is for an interrupt that a listener or a wallet swallows. */
    void stop() {
        stopped = true;
    }

    @Override
    public void run() {
        try (feed) {
            while (!stopped) {
                try {
                    look();
                    lastGoodLookNanos = System.nanoTime();
                    warned = false;
                    watches.awaitWork(config.pollInterval());
                } catch (RuntimeException e) {
                    complain(e);
                    Thread.sleep(config.pollInterval().toMillis());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The time is read first, so that everything which the peer had committed by then is reported before it. */
    private void look() throws InterruptedException {
        long seconds = ledger.millis() / 1000;
        long height = connection.height();
        requireHeight(height, checkpoint, "this client has seen");
        if (feed.next() == 0 || height - feed.next() > MAX_REPLAYED_BLOCKS) {
            feed.skipTo(height);
            watches.allChanged();
        }
        feed.reach(height);
        List<Watches.Watch> stale = watches.stale();
        advanceCheckpoint(height, !stale.isEmpty());
        for (int first = 0; first < stale.size(); first += Functions.MAX_READS) {
            report(stale.subList(first, Math.min(stale.size(), first + Functions.MAX_READS)), height);
        }
        watches.reportedUpTo(height);
        startPeriods();
        crossCheck(height);
        listener.onTime(seconds);
    }

    private void report(List<Watches.Watch> batch, long height) {
        Map<ChannelId, Entry> entries =
                ledger.entries(batch.stream().map(watch -> watch.id).toList());
        for (Watches.Watch watch : batch) {
            Entry entry = entries.getOrDefault(watch.id, Entry.untouched(watch.params));
            if (watches.update(watch, entry, height)) {
                listener.onRecord(watch.id, entry.record(), entry.record());
            }
        }
    }

    /**
     * The sender of a call starts its period, and gets a moment to do so, since all starts but one are wasted. A dispute
     * whose period nobody starts never ends, so a failure is worth one warning.
     */
    private void startPeriods() {
        List<ChannelId> waiting = watches.awaitingStartFor(config.pollInterval());
        String failure = startFailure;
        if (waiting.isEmpty()) {
            startFailure = null;
            warnedOfStart = false;
        } else if (failure != null && !warnedOfStart) {
            warnedOfStart = true;
            listener.onWarning(failure);
        }
        for (ChannelId id : waiting) {
            starter.apply(id).exceptionally(cause -> {
                startFailure = "cannot start the period of the dispute in channel " + id + ": " + cause.getMessage();
                return null;
            });
        }
    }

    /** Blocks that are nothing to this client cost no write each. */
    private void advanceCheckpoint(long height, boolean reporting) {
        checkpoint = height;
        if (height - savedCheckpoint > (reporting ? 0 : MAX_REPLAYED_BLOCKS / 2)) {
            savedCheckpoint = height;
            memory.note(CHECKPOINT, height, Encoder::number);
        }
    }

    /** A peer that is cut off from the orderers looks like an idle chain. It gets one look to catch up with others. */
    private void crossCheck(long height) {
        long before = heightElsewhere;
        heightElsewhere = config.crossCheck().stream()
                .mapToLong(connection::heightAt)
                .max()
                .orElse(0);
        requireHeight(height, before == 0 ? heightElsewhere : before, "another organisation has");
    }

    private static void requireHeight(long height, long least, String whose) {
        if (height < least) {
            throw Connection.unavailable(
                    "the peer lags: it has " + height + " blocks, and " + whose + " " + least, null);
        }
    }

    private void complain(RuntimeException failure) {
        LOG.log(Level.DEBUG, "a look at the chain failed", failure);
        long blindNanos = System.nanoTime() - lastGoodLookNanos;
        if (!stopped && !warned && blindNanos > config.shortestChallengePeriod().toNanos() / 10) {
            warned = true;
            listener.onWarning(
                    "cannot follow the Fabric ledger, so a dispute would go unseen: " + failure.getMessage());
        }
    }
}
