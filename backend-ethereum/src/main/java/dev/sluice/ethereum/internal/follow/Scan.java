package dev.sluice.ethereum.internal.follow;

import dev.sluice.chain.ChainRecord;
import dev.sluice.error.FormatException;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.follow.LogReader.Page;
import dev.sluice.ethereum.internal.follow.Watched.Snapshot;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.ChannelId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the past of some channels from the logs, a request or a few at a time. */
final class Scan {
    /** The steps of a binary search over any chain's blocks. */
    private static final int SEARCH_STEPS = 30;

    /** Channels for which a log made no sense or could not be had. */
    final List<Watched> failed = new ArrayList<>();

    final long startedAt = System.nanoTime();

    private final LogReader reader;
    private final Map<ChannelId, Watched> channels = new HashMap<>();
    private final Map<ChannelId, Snapshot> touched = new HashMap<>();
    private long next;
    private long searchStart;
    /** While above {@link #searchStart}, a late block before the channels' first log is sought between the two. */
    private long searchEnd;

    private boolean searched;

    Scan(LogReader reader, Collection<Watched> channels, long firstBlock) {
        this.reader = reader;
        this.next = firstBlock;
        channels.forEach(channel -> this.channels.put(channel.id, channel));
    }

    /** Goes on a little, and says whether {@code lastBlock} is reached. */
    boolean advance(Node node, long lastBlock) {
        if (!searched && touched.isEmpty() && reader.pages(lastBlock - next) > (long) SEARCH_STEPS * channels.size()) {
            searched = true;
            searchStart = next;
            searchEnd = lastBlock;
        }
        if (searchEnd > searchStart) {
            halveSearch(node);
        } else if (next <= lastBlock) {
            read(node, lastBlock);
        }
        return next > lastBlock;
    }

    /** The channels' logs in a range, all in one go. */
    List<Log> logs(Node node, long from, long to) {
        List<Log> logs = new ArrayList<>();
        for (long block = from; block <= to && !channels.isEmpty(); ) {
            Page page = page(node, block, to);
            Watchlist.byChannel(page.logs()).forEach((id, ofChannel) -> {
                if (channels.containsKey(id)) {
                    logs.addAll(ofChannel);
                }
            });
            block = page.lastBlock() + 1;
        }
        return logs;
    }

    Collection<Watched> channels() {
        return channels.values();
    }

    Snapshot result(Watched channel) {
        Snapshot known = touched.get(channel.id);
        return known == null ? new Snapshot(0, ChainRecord.untouched(channel.params)) : known;
    }

    /** Where ranges are narrow, old states show more quickly than logs when a channel began. */
    private void halveSearch(Node node) {
        long middle = searchStart + (searchEnd - searchStart) / 2;
        try {
            if (channels.keySet().stream()
                    .map(id -> reader.storedRecord(node, id, middle))
                    .anyMatch(stored -> !stored.isEmpty() && RecordView.isTouched(stored))) {
                searchEnd = middle;
            } else {
                next = middle + 1;
                searchStart = next;
            }
        } catch (RpcException e) {
            if (!e.isAnswer()) {
                throw e;
            }
            // Only an archive node keeps old states, but a young channel began among those that any node has.
            searchStart = middle + 1;
        }
    }

    private Page page(Node node, long from, long to) {
        Page page = reader.page(node, from, to, channels.keySet());
        page.unread().forEach(id -> failed.add(channels.remove(id)));
        return page;
    }

    private void read(Node node, long lastBlock) {
        Page page = page(node, next, lastBlock);
        if (page.lastBlock() == lastBlock) {
            // A node that lacks the block may have answered as if it had no logs.
            node.block(lastBlock);
        }
        Watchlist.byChannel(page.logs()).forEach((id, logs) -> {
            Watched channel = channels.get(id);
            try {
                if (channel != null) {
                    touched.put(id, result(channel).after(channel.params, logs));
                }
            } catch (FormatException e) {
                failed.add(channels.remove(id));
            }
        });
        next = page.lastBlock() + 1;
    }
}
