package dev.sluice.fabric.internal.client;

import dev.sluice.chain.ChainRecord;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The watched channels, and which of them must be read again. An idle one is in the map and nowhere else. */
final class Watches {
    /** One request to report a channel. */
    static final class Watch {
        final ChannelId id;
        final Params params;
        /** A peer announces a block before its state shows it, so only a read at this height is sure to be fresh. */
        private long freshAt;

        private @Nullable ChainRecord reported;

        private Watch(ChannelId id, Params params) {
            this.id = id;
            this.params = params;
        }
    }

    private final Map<ChannelId, Watch> watched = new HashMap<>();
    private final Set<Watch> stale = new LinkedHashSet<>();
    /** With the {@link System#nanoTime} at which each was first seen waiting. */
    private final Map<ChannelId, Long> awaitingStart = new LinkedHashMap<>();

    private long announcedHeight;
    private long reportedHeight;
    private boolean lookWanted;

    synchronized void add(ChannelId id, Params params) {
        remove(id);
        Watch watch = new Watch(id, params);
        watched.put(id, watch);
        markStale(watch);
    }

    synchronized void remove(ChannelId id) {
        stale.remove(watched.remove(id));
        awaitingStart.remove(id);
    }

    synchronized void changed(long block, List<ChannelId> ids) {
        announcedHeight = block + 1;
        for (ChannelId id : ids) {
            Watch watch = watched.get(id);
            if (watch != null) {
                markStale(watch);
            }
        }
    }

    synchronized void allChanged() {
        watched.values().forEach(this::markStale);
    }

    synchronized List<Watch> stale() {
        return List.copyOf(stale);
    }

    synchronized List<ChannelId> awaitingStartFor(Duration atLeast) {
        long now = System.nanoTime();
        return awaitingStart.entrySet().stream()
                .filter(since -> now - since.getValue() >= atLeast.toNanos())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Takes in an entry that was read at this height or later, and says whether it is to be reported. */
    synchronized boolean update(Watch watch, Entry entry, long height) {
        if (!watch.equals(watched.get(watch.id))) {
            return false;
        }
        if (watch.freshAt <= height) {
            stale.remove(watch);
        } else {
            wantLook();
        }
        if (entry.awaitsStart()) {
            awaitingStart.putIfAbsent(watch.id, System.nanoTime());
        } else {
            awaitingStart.remove(watch.id);
        }
        boolean news = !entry.record().equals(watch.reported);
        watch.reported = entry.record();
        return news;
    }

    synchronized void reportedUpTo(long height) {
        reportedHeight = height;
        notifyAll();
    }

    /** Waits until every change below this height has been reported, and says whether that came about in time. */
    synchronized boolean awaitReported(long height, Duration patience) throws InterruptedException {
        long end = System.nanoTime() + patience.toNanos();
        if (reportedHeight < height) {
            wantLook();
        }
        while (reportedHeight < height && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return reportedHeight >= height;
    }

    /** Returns when there is something to read, or after the interval. */
    synchronized void awaitWork(Duration interval) throws InterruptedException {
        long end = System.nanoTime() + interval.toNanos();
        while (!lookWanted && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        lookWanted = false;
    }

    private void markStale(Watch watch) {
        watch.freshAt = announcedHeight;
        stale.add(watch);
        wantLook();
    }

    synchronized void wantLook() {
        lookWanted = true;
        notifyAll();
    }
}
