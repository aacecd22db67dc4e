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
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The logs of the blocks that are not final. It keeps those of all channels, since any may be watched next. */
final class Tail {
    private static final Comparator<Log> CHAIN_ORDER =
            Comparator.comparingLong(Log::block).thenComparingLong(Log::index);

    private final Map<ChannelId, NavigableSet<Log>> logs = new HashMap<>();
    private final Consumer<ChannelId> onChange;

    Tail(Consumer<ChannelId> onChange) {
        this.onChange = onChange;
    }

    void add(Log log) {
        Events.channel(log.topics()).ifPresent(id -> {
            if (logs.computeIfAbsent(id, key -> new TreeSet<>(CHAIN_ORDER)).add(log)) {
                onChange.accept(id);
            }
        });
    }

    void dropUpTo(long block) {
        logs.forEach((id, ofChannel) -> {
            if (ofChannel.removeIf(log -> log.block() <= block)) {
                onChange.accept(id);
            }
        });
        logs.values().removeIf(Set::isEmpty);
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
}
