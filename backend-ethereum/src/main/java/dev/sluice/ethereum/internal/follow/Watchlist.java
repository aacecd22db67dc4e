package dev.sluice.ethereum.internal.follow;

import dev.sluice.chain.ChainRecord;
import dev.sluice.error.FormatException;
import dev.sluice.error.StoreException;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.follow.Watched.Snapshot;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Store;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The watched channels and their two views. Any thread may add and remove them; the follower's does all else. */
final class Watchlist {
    final Tail tail = new Tail(this::isFollowed, this::changed);
    final Saver saver;
    /** Channels whose history has yet to be read. */
    final Queue<Watched> unknown = new ArrayDeque<>();

    private final Store store;
    private final Warnings warnings;
    private final Map<ChannelId, Watched> channels = new ConcurrentHashMap<>();
    private final NavigableMap<Long, Integer> channelsByGas = new ConcurrentSkipListMap<>();
    private final Queue<Watched> arrivals = new ConcurrentLinkedQueue<>();
    private final Queue<ChannelId> departures = new ConcurrentLinkedQueue<>();
    private Set<Watched> toReport = new LinkedHashSet<>();

    Watchlist(Store store, Warnings warnings) {
        this.store = store;
        this.warnings = warnings;
        this.saver = new Saver(store, this::storedRecord);
    }

    void add(ChannelId id, Params params) {
        arrivals.add(channels.computeIfAbsent(id, key -> {
            channelsByGas.merge(DisputeGas.of(params), 1, Integer::sum);
            return new Watched(id, params);
        }));
    }

    void remove(ChannelId id) {
        Watched channel = channels.remove(id);
        if (channel != null) {
            channelsByGas.computeIfPresent(
                    DisputeGas.of(channel.params), (gas, count) -> count == 1 ? null : count - 1);
        }
        departures.add(id);
    }

    /** The gas that the costliest channel's dispute demands, or 0 without channels. */
    long disputeGas() {
        Map.Entry<Long, Integer> costliest = channelsByGas.lastEntry();
        return costliest == null ? 0 : costliest.getKey();
    }

    /** Whether the channel is watched and its past is known, so that it must get every new log. */
    boolean isFollowed(ChannelId id) {
        return storedRecord(id) != null;
    }

    List<ChannelId> followed() {
        return channels.keySet().stream().filter(this::isFollowed).toList();
    }

    boolean holds(Watched channel) {
        return channels.get(channel.id) == channel;
    }

    boolean awaitsFirstReport(ChannelId id) {
        Watched channel = channels.get(id);
        return channel != null && !channel.reported;
    }

    /** Takes up the stored records. One that is not watched now would fall behind the cursor, so it is dropped. */
    void restore(boolean usable) {
        store.scan(Watched.KEY_PREFIX, (key, value) -> {
            ChannelId id = ChannelId.parse(key.substring(Watched.KEY_PREFIX.length()));
            Watched channel = channels.get(id);
            if (channel != null && usable) {
                channel.stored = value;
            } else {
                saver.changed(id);
            }
        });
    }

    void takeInRequests() {
        for (ChannelId id = departures.poll(); id != null; id = departures.poll()) {
            saver.changed(id);
        }
        for (Watched channel = arrivals.poll(); channel != null; channel = arrivals.poll()) {
            (channel.stored == null ? unknown : toReport).add(channel);
        }
    }

    /** Adds the logs of final blocks to the settled records. */
    void settle(List<Log> logs) {
        byChannel(logs).forEach((id, ofChannel) -> {
            Watched channel = channels.get(id);
            if (channel != null && channel.stored != null) {
                try {
                    admit(channel, channel.settled().after(channel.params, ofChannel));
                } catch (FormatException | StoreException e) {
                    forget(id, e.getMessage());
                }
            }
        });
    }

    void admit(Watched channel, Snapshot settled) {
        channel.settle(settled);
        saver.changed(channel.id);
        toReport.add(channel);
    }

    ChainRecord latest(Watched channel, Snapshot settled) {
        return settled.after(channel.params, tail.of(channel.id)).record();
    }

    /** Reports each channel that changed. Unless the view is {@code current}, none gets its first report. */
    void report(Adjudicator.Listener listener, boolean current) {
        Set<Watched> due = toReport;
        toReport = new LinkedHashSet<>();
        for (Watched channel : due) {
            if (channel.stored == null || !holds(channel)) {
                continue;
            }
            if (!current && !channel.reported) {
                toReport.add(channel);
                continue;
            }
            Snapshot settled;
            ChainRecord latest;
            try {
                settled = channel.settled();
                latest = latest(channel, settled);
            } catch (FormatException | StoreException e) {
                forget(channel.id, e.getMessage());
                continue;
            }
            listener.onRecord(channel.id, latest, settled.record());
            channel.reported = true;
        }
    }

    static Map<ChannelId, List<Log>> byChannel(List<Log> logs) {
        Map<ChannelId, List<Log>> groups = new HashMap<>();
        for (Log log : logs) {
            Events.channel(log.topics())
                    .ifPresent(id ->
                            groups.computeIfAbsent(id, key -> new ArrayList<>()).add(log));
        }
        return groups;
    }

    /** One channel's bad log or record must not stop the others from being followed. */
    void forget(ChannelId id, @Nullable String why) {
        Watched channel = channels.get(id);
        if (channel != null) {
            warnings.raise("unreadable", "channel " + id + " is being read from the chain again: " + why);
            channel.stored = null;
            saver.changed(id);
            unknown.add(channel);
        }
    }

    private void changed(ChannelId id) {
        Watched channel = channels.get(id);
        if (channel != null) {
            toReport.add(channel);
        }
    }

    private @Nullable Bytes storedRecord(ChannelId id) {
        Watched channel = channels.get(id);
        return channel == null ? null : channel.stored;
    }
}
