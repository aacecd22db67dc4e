package dev.sluice.ethereum.internal.follow;

import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The logs of the blocks that are not final. It has all those of the followed channels, and as many of the others as
 * fit a limit, since any may be watched next.
 */
final class Tail {
    private static final Comparator<Log> CHAIN_ORDER =
            Comparator.comparingLong(Log::block).thenComparingLong(Log::index);

    private static final long MAX_SPARE_BYTES = 8 << 20;
    /** About what a log takes on the heap, besides its data. */
    private static final int LOG_BYTES = 512;

    private final Map<ChannelId, NavigableSet<Log>> logs = new HashMap<>();
    private final Predicate<ChannelId> isFollowed;
    private final Consumer<ChannelId> onChange;
    private long spareBytes;
    private long newestGap = -1;

    Tail(Predicate<ChannelId> isFollowed, Consumer<ChannelId> onChange) {
        this.isFollowed = isFollowed;
        this.onChange = onChange;
    }

    void add(Log log) {
        Events.channel(log.topics()).ifPresent(id -> {
            if (isFollowed.test(id)) {
                keep(id, log);
            } else if (spareBytes + weight(log) > MAX_SPARE_BYTES) {
                markGap(log.block());
            } else if (keep(id, log)) {
                spareBytes += weight(log);
            }
        });
    }

    void addAll(Tail other) {
        other.all().forEach(this::add);
        markGap(other.newestGap);
    }

    /** Adds a log whatever the limit, and says whether it is new. */
    boolean keep(ChannelId id, Log log) {
        boolean added =
                logs.computeIfAbsent(id, key -> new TreeSet<>(CHAIN_ORDER)).add(log);
        if (added) {
            onChange.accept(id);
        }
        return added;
    }

    void markGap(long block) {
        newestGap = Math.max(newestGap, block);
    }

    /** Whether a channel that is not followed yet may lack logs here. */
    boolean hasGaps() {
        return newestGap >= 0;
    }

    void dropUpTo(long block) {
        logs.forEach((id, ofChannel) -> {
            if (ofChannel.removeIf(log -> log.block() <= block)) {
                onChange.accept(id);
            }
        });
        logs.values().removeIf(Set::isEmpty);
        spareBytes = logs.keySet().stream()
                .filter(isFollowed.negate())
                .flatMap(id -> of(id).stream())
                .mapToLong(Tail::weight)
                .sum();
        if (newestGap <= block) {
            newestGap = -1;
        }
    }

    Collection<Log> of(ChannelId id) {
        NavigableSet<Log> ofChannel = logs.get(id);
        return ofChannel == null ? List.of() : ofChannel;
    }

    Stream<Log> all() {
        return logs.values().stream().flatMap(Set::stream);
    }

    Set<Bytes> transactions() {
        return all().map(Log::transaction).collect(Collectors.toSet());
    }

    private static long weight(Log log) {
        return (long) LOG_BYTES + log.data().size();
    }
}
