package dev.sluice.ethereum.internal.follow;

import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Reads the adjudicator's logs in ranges that halve when a provider refuses one, and grow back slowly. */
final class LogReader {
    /**
     * The logs up to and including {@code lastBlock}.
     *
     * @param crowded whether this is one block with too many logs, read only for the channels that are needed
     * @param unread those of them whose own logs in it are too many
     */
    record Page(long lastBlock, List<Log> logs, boolean crowded, List<ChannelId> unread) {}

    private static final long WIDEST = 1 << 20;
    /** A range that no gateway should choke on. */
    private static final long NARROW = 100;

    /** Up to this width, a range whose answer is too large is narrowed at once, so that no reading starts over. */
    private static final long NARROWED_AT_ONCE = 8192;
    /** Providers limit the topics in a filter. Beyond this, all of the adjudicator's logs are read. */
    private static final int MAX_FILTERED = 100;
    /** What geth allows in a filter. A batch that is refused is halved. */
    private static final int MAX_BATCH = 1000;

    private static final Bytes NO_CHANNEL = Bytes.of(new byte[ChannelId.SIZE]);
    private static final int SUCCESSES_TO_GROW = 16;
    /** A provider that is silent may be down, and each try costs a time-out. */
    private static final int SHRINK_AFTER_SILENCE = 8;

    private final Bytes adjudicator;
    private long width = WIDEST;
    private int successes;

    LogReader(Bytes adjudicator) {
        this.adjudicator = adjudicator;
    }

    /** Reads the logs of these channels, and maybe others, from {@code from} towards {@code to}. */
    Page page(Node node, long from, long to, Collection<ChannelId> channels) {
        List<Bytes> filter = channels.size() > MAX_FILTERED ? List.of() : topics(channels);
        return read(node, from, to, filter, () -> List.copyOf(channels));
    }

    /** Reads the logs of all channels, or in a crowded block those of the {@code needed} ones. */
    Page pageOfAll(Node node, long from, long to, Supplier<List<ChannelId>> needed) {
        return read(node, from, to, List.of(), needed);
    }

    /** About how many requests it takes to read this many blocks. */
    long pages(long blocks) {
        return blocks / width + 1;
    }

    /** What the contract stored for a channel at a block, for {@link RecordView}; empty before its deployment. */
    Bytes storedRecord(Node node, ChannelId id, long block) {
        return node.view(adjudicator, RecordView.query(id), Hex.of(block));
    }

    private Page read(Node node, long from, long to, List<Bytes> filter, Supplier<List<ChannelId>> needed) {
        long widthBefore = width;
        while (true) {
            long blocks = Math.min(width, to - from + 1);
            try {
                List<Log> logs = node.logs(adjudicator, from, from + blocks - 1, filter);
                if (blocks == width && ++successes == SUCCESSES_TO_GROW) {
                    successes = 0;
                    width = Math.min(WIDEST, width * 2);
                }
                return new Page(from + blocks - 1, logs, false, List.of());
            } catch (RpcException e) {
                successes = 0;
                if (blocks > 1) {
                    narrow(node, from, blocks, e);
                    continue;
                }
                width = widthBefore;
                if (!mayBeTooMany(e)) {
                    throw e;
                }
                return crowded(node, from, needed.get());
            }
        }
    }

    /** Every provider shows its limits in another way, so any failure may be one. Throws unless a retry is due now. */
    private void narrow(Node node, long from, long blocks, RpcException failure) {
        if (failure.isAnswer()) {
            width = blocks / 2;
            return;
        }
        if (mayBeTooMany(failure) || blocks > NARROW) {
            width = Math.max(1, blocks / SHRINK_AFTER_SILENCE);
        }
        if (!mayBeTooMany(failure) || blocks > NARROWED_AT_ONCE) {
            throw failure;
        }
        requireServing(node, from);
    }

    /** Anyone can fill a block with logs, and that must not hide those of other channels. */
    private Page crowded(Node node, long block, List<ChannelId> needed) {
        requireServing(node, block);
        Page page = new Page(block, new ArrayList<>(), true, new ArrayList<>());
        for (int i = 0; i < needed.size(); i += MAX_BATCH) {
            readInto(page, node, needed.subList(i, Math.min(needed.size(), i + MAX_BATCH)));
        }
        return page;
    }

    private void readInto(Page page, Node node, List<ChannelId> batch) {
        try {
            page.logs().addAll(node.logs(adjudicator, page.lastBlock(), page.lastBlock(), topics(batch)));
        } catch (RpcException e) {
            if (!mayBeTooMany(e)) {
                throw e;
            }
            if (batch.size() == 1) {
                requireServing(node, page.lastBlock());
                page.unread().addAll(batch);
            } else {
                readInto(page, node, batch.subList(0, batch.size() / 2));
                readInto(page, node, batch.subList(batch.size() / 2, batch.size()));
            }
        }
    }

    /** A request that matches no log tells a provider that is failing from an answer that is too large. */
    private void requireServing(Node node, long block) {
        node.logs(adjudicator, block, block, List.of(NO_CHANNEL));
    }

    private static boolean mayBeTooMany(RpcException failure) {
        return failure.isAnswer() || failure.kind() == RpcException.Kind.OVERSIZED;
    }

    private static List<Bytes> topics(Collection<ChannelId> channels) {
        return channels.stream().map(ChannelId::bytes).toList();
    }
}
