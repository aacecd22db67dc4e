package dev.sluice.ethereum.internal.follow;

import dev.sluice.chain.ChainRecord;
import dev.sluice.error.FormatException;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.follow.Watched.Snapshot;
import dev.sluice.ethereum.internal.rpc.Block;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.model.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the settled record of channels that have none in the store. It works in short steps, so that years of one
 * channel's past hold up neither the following of the chain nor a new channel.
 */
final class History {
    /** With more channels than this waiting, one pass over all logs is cheaper than a question about each. */
    private static final int MAX_PROBES = 1000;
    /** How many of a scan's channels are compared with the contract's storage. */
    private static final int MAX_AUDITS = 20;

    /** New channels go first, but a stream of them must not starve an old one, which may be in dispute. */
    private static final int STEPS_PER_SCAN_STEP = 8;

    private static final int POLLS_BEFORE_RETRY = 10;

    private final Tuning tuning;
    private final LogReader reader;
    private final Watchlist watchlist;
    private final Warnings warnings;
    private final List<Watched> touched = new ArrayList<>();
    private final List<Watched> toRetry = new ArrayList<>();
    /** One at a time: all who come meanwhile share the next, so none waits for more than two. */
    private @Nullable Scan running;

    private long retryAt;
    private long steps;

    History(Tuning tuning, LogReader reader, Watchlist watchlist, Warnings warnings) {
        this.tuning = tuning;
        this.reader = reader;
        this.watchlist = watchlist;
        this.warnings = warnings;
    }

    boolean hasWork() {
        if (!toRetry.isEmpty() && System.nanoTime() - retryAt > 0) {
            touched.addAll(toRetry);
            toRetry.clear();
        }
        return !watchlist.unknown.isEmpty() || !touched.isEmpty() || running != null;
    }

    void step(Node node, long settled, Block tip) {
        if (watchlist.unknown.size() > MAX_PROBES) {
            touched.addAll(watchlist.unknown);
            watchlist.unknown.clear();
        }
        Watched channel = watchlist.unknown.peek();
        if (channel != null && ++steps % STEPS_PER_SCAN_STEP != 0) {
            probe(node, channel, settled, tip);
            watchlist.unknown.remove();
            return;
        }
        if (running == null || running.channels().stream().noneMatch(this::isWanted)) {
            touched.removeIf(waiting -> !isWanted(waiting));
            running = touched.isEmpty() ? null : new Scan(reader, touched, tuning.firstBlock());
            touched.clear();
        }
        if (running != null) {
            advance(node, running, settled, tip);
        }
    }

    private void advance(Node node, Scan scan, long settled, Block tip) {
        if (System.nanoTime() - scan.startedAt > tuning.shortestPeriod().toNanos() / 4) {
            warnings.raise(
                    "slow history",
                    (scan.channels().size() + touched.size()) + " channel(s) are not guarded yet, because reading their"
                            + " past takes long: check the setting \"first-block\", or use a provider that allows wider"
                            + " ranges of logs");
        }
        try {
            if (scan.advance(node, settled)) {
                fillTail(node, scan, settled, tip);
                finish(node, scan, settled, tip);
            }
            if (!scan.failed.isEmpty()) {
                // The next endpoint may do better.
                throw node.behind("gives no usable logs of channel " + scan.failed.get(0).id);
            }
        } finally {
            if (!scan.failed.isEmpty()) {
                retryLater(scan.failed);
                scan.failed.clear();
            }
        }
    }

    private void fillTail(Node node, Scan scan, long settled, Block tip) {
        if (watchlist.tail.hasGaps()) {
            List<Log> logs = scan.logs(node, settled + 1, tip.number());
            requireBranch(node, tip);
            Watchlist.byChannel(logs)
                    .forEach((id, ofChannel) -> ofChannel.forEach(log -> watchlist.tail.keep(id, log)));
        }
    }

    private static void requireBranch(Node node, Block tip) {
        if (!node.block(tip.number()).hash().equals(tip.hash())) {
            throw node.behind("changed to another branch of the chain while a channel's past was being read");
        }
    }

    /** Storage is never cleared, so a channel that is untouched at the newest block has no past. */
    private void probe(Node node, Watched channel, long settled, Block tip) {
        if (!isWanted(channel)) {
            return;
        }
        if (RecordView.isTouched(storedAt(node, channel, tip))) {
            touched.add(channel);
        } else {
            watchlist.admit(channel, new Snapshot(settled, ChainRecord.untouched(channel.params)));
        }
    }

    private void finish(Node node, Scan scan, long settled, Block tip) {
        List<Watched> wanted = scan.channels().stream().filter(this::isWanted).toList();
        List<Watched> audited = wanted.subList(0, Math.min(wanted.size(), MAX_AUDITS));
        List<Watched> wrong = audited.stream()
                .filter(channel -> !agreesWithContract(node, channel, scan.result(channel), tip))
                .toList();
        if (!wrong.isEmpty()) {
            requireBranch(node, tip);
        }
        running = null;
        List<Watched> doubted = new ArrayList<>();
        for (int i = 0; i < wanted.size(); i++) {
            Watched channel = wanted.get(i);
            if (wrong.isEmpty() || (i < MAX_AUDITS && !wrong.contains(channel))) {
                watchlist.admit(
                        channel, new Snapshot(settled, scan.result(channel).record()));
            } else {
                doubted.add(channel);
            }
        }
        if (!doubted.isEmpty()) {
            retryLater(doubted);
            throw node.behind("lacks logs of channel " + wrong.get(0).id);
        }
    }

    private boolean agreesWithContract(Node node, Watched channel, Snapshot settled, Block tip) {
        Bytes stored = storedAt(node, channel, tip);
        try {
            return RecordView.matches(channel.id, watchlist.latest(channel, settled), stored);
        } catch (FormatException e) {
            return false;
        }
    }

    private Bytes storedAt(Node node, Watched channel, Block tip) {
        Bytes stored = reader.storedRecord(node, channel.id, tip.number());
        if (stored.isEmpty()) {
            throw node.behind("has no adjudicator at block " + tip.number());
        }
        return stored;
    }

    private void retryLater(List<Watched> channels) {
        warnings.raise(
                "history",
                "channel " + channels.get(0).id + " is not guarded yet, because its logs do not add up to what the"
                        + " adjudicator holds: check the setting \"first-block\", and that the provider keeps old logs");
        toRetry.addAll(channels);
        retryAt = System.nanoTime() + tuning.pollInterval().toNanos() * POLLS_BEFORE_RETRY;
    }

    private boolean isWanted(Watched channel) {
        return channel.stored == null && watchlist.holds(channel);
    }
}
