package dev.sluice.ethereum.internal.follow;

import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.Collection;
import java.util.List;

/** Reads the adjudicator's logs in ranges that halve when a provider refuses one, and grow back slowly. */
final class LogReader {
    /** The logs up to and including {@code lastBlock}. */
    record Page(long lastBlock, List<Log> logs) {}

    private static final long WIDEST = 1 << 20;
    /** A range that no gateway should choke on. */
    private static final long NARROW = 100;

    private static final int SUCCESSES_TO_GROW = 16;
    /** A provider that is silent may be down, and each try costs a time-out. */
    private static final int SHRINK_AFTER_SILENCE = 8;

    private final Bytes adjudicator;
    private long width = WIDEST;
    private int successes;

    LogReader(Bytes adjudicator) {
        this.adjudicator = adjudicator;
    }

    /** Reads from {@code from} towards {@code to}, as far as one request reaches. */
    Page page(Node node, long from, long to, Collection<Bytes> channels) {
        long widthBefore = width;
        while (true) {
            long blocks = Math.min(width, to - from + 1);
            try {
                List<Log> logs = node.logs(adjudicator, from, from + blocks - 1, channels);
                if (blocks == width && ++successes == SUCCESSES_TO_GROW) {
                    successes = 0;
                    width = Math.min(WIDEST, width * 2);
                }
                return new Page(from + blocks - 1, logs);
            } catch (RpcException e) {
                successes = 0;
                // Every provider shows its limits in another way, so any failure may be one.
                if (!e.isAnswer()) {
                    if (e.kind() == RpcException.Kind.OVERSIZED || blocks > NARROW) {
                        width = Math.max(1, blocks / SHRINK_AFTER_SILENCE);
                    }
                    throw e;
                }
                if (blocks == 1) {
                    width = widthBefore;
                    throw e;
                }
                width = blocks / 2;
            }
        }
    }

    /** About how many requests it takes to read this many blocks. */
    long pages(long blocks) {
        return blocks / width + 1;
    }

    /** What the contract stored for a channel at a block, for {@link RecordView}; empty before its deployment. */
    Bytes storedRecord(Node node, ChannelId id, long block) {
        return node.view(adjudicator, RecordView.query(id), Hex.of(block));
    }
}
