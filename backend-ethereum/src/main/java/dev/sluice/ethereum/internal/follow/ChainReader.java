package dev.sluice.ethereum.internal.follow;

import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.follow.LogReader.Page;
import dev.sluice.ethereum.internal.rpc.Block;
import dev.sluice.ethereum.internal.rpc.IdleClock;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings the watchlist up to the newest block. Each log is read twice, when it is new and when it is final, because a
 * provider may answer from a node that lacks the newest blocks and not say so.
 */
final class ChainReader {
    /** New blocks are read together with the last few, for the same reason. */
    private static final int OVERLAP = 4;

    private final Tuning tuning;
    private final IdleClock clock;
    private final LogReader reader;
    private final Watchlist watchlist;
    private final Consumer<Log> onLog;
    private @Nullable Cursor cursor;
    private @Nullable Block tip;

    ChainReader(Tuning tuning, LogReader reader, Watchlist watchlist, @Nullable Cursor cursor, Consumer<Log> onLog) {
        this.tuning = tuning;
        this.clock = new IdleClock(tuning.network().development());
        this.reader = reader;
        this.watchlist = watchlist;
        this.cursor = cursor;
        this.onLog = onLog;
    }

    @Nullable
    Cursor cursor() {
        return cursor;
    }

    /** The newest block, or null while the tail does not lead up to one. */
    @Nullable
    Block tip() {
        return tip;
    }

    /** Looks at the chain once, and returns its time. A failure loses nothing that was read. */
    long look(Node node) {
        // Read first, so that every block before this time is taken in.
        long idleTime = clock.read(node);
        Block head = node.block(Node.LATEST);
        if (tip == null || !head.hash().equals(tip.hash())) {
            advance(node, head);
        }
        return Math.max(head.time(), idleTime);
    }

    private void advance(Node node, Block head) {
        Block known = tip;
        long reached = known != null ? known.number() : cursor != null ? cursor.block() : 0;
        if (head.number() < reached) {
            throw node.behind("is at block " + head.number() + ", and this client has seen block " + reached);
        }
        boolean continues = known != null
                && (head.parent().equals(known.hash())
                        || node.block(known.number()).hash().equals(known.hash()));
        if (!continues) {
            requireAnchor(node);
            tip = null;
            watchlist.tail.dropUpTo(Long.MAX_VALUE);
        }
        long settled = settleUpTo(node, newestFinal(node, head));
        long from = continues ? Math.max(settled, reached - OVERLAP) + 1 : settled + 1;
        Tail fresh = new Tail(watchlist::isFollowed, id -> {});
        while (from <= head.number()) {
            Page page = page(node, from, head.number());
            page.logs().forEach(fresh::add);
            if (page.crowded()) {
                fresh.markGap(page.lastBlock());
            }
            from = page.lastBlock() + 1;
        }
        if (settled < head.number() && !node.block(head.number()).hash().equals(head.hash())) {
            throw node.behind("changed to another branch of the chain while it was being read");
        }
        watchlist.tail.addAll(fresh);
        fresh.all().forEach(onLog);
        tip = head;
    }

    private Page page(Node node, long from, long to) {
        Page page = reader.pageOfAll(node, from, to, watchlist::followed);
        if (!page.unread().isEmpty()) {
            // Marked at once, since the rest of this look may fail.
            watchlist.tail.markGap(page.lastBlock());
            page.unread().forEach(id -> watchlist.forget(id, node + " does not give its logs of block " + from));
        }
        return page;
    }

    private void requireAnchor(Node node) {
        Cursor from = cursor;
        if (from != null && !node.block(from.anchor()).hash().equals(from.anchorHash())) {
            throw new RpcException(
                    RpcException.Kind.WRONG_CHAIN,
                    node + " has replaced block " + from.anchor() + ", which was taken as final. If that is right,"
                            + " check each channel's deposits and start once with the setting rescan=true");
        }
    }

    private Block newestFinal(Node node, Block head) {
        String tag = tuning.finalTag();
        if (tag == null) {
            return tuning.depth() == 0 ? head : node.block(Math.max(0, head.number() - tuning.depth()));
        }
        try {
            Block tagged = node.block(tag);
            return tagged.number() > head.number() ? head : tagged;
        } catch (RpcException e) {
            throw e.isAnswer() ? node.behind("knows no " + tag + " block: set \"finality\" to a number of blocks") : e;
        }
    }

    private long settleUpTo(Node node, Block last) {
        Cursor at = cursor == null ? Cursor.at(last) : cursor;
        cursor = at;
        while (at.block() < last.number()) {
            Page page = page(node, at.block() + 1, last.number());
            requireComplete(node, page);
            watchlist.settle(page.logs());
            watchlist.tail.dropUpTo(page.lastBlock());
            page.logs().forEach(onLog);
            at = page.lastBlock() == last.number()
                    ? Cursor.at(last)
                    : new Cursor(page.lastBlock(), at.anchor(), at.anchorHash());
            cursor = at;
            watchlist.saver.save(at, false);
        }
        return at.block();
    }

    /** A log that was seen before may be missing now only if its block was replaced. */
    private void requireComplete(Node node, Page page) {
        Set<Log> read = new HashSet<>(page.logs());
        watchlist.tail.all().filter(log -> log.block() <= page.lastBlock()).forEach(log -> {
            boolean asked = !page.crowded()
                    || Events.channel(log.topics())
                            .filter(watchlist::isFollowed)
                            .isPresent();
            if (asked && !read.contains(log) && node.block(log.block()).hash().equals(log.blockHash())) {
                throw node.behind("left out a log of block " + log.block());
            }
        });
    }
}
