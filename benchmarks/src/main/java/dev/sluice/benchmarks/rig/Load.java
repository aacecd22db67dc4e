package dev.sluice.benchmarks.rig;

import dev.sluice.api.Channel;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SynchronizedHistogram;

/** Keeps a fixed number of payments in flight in each channel: each one that is done starts the next. */
public final class Load {
    private final BooleanSupplier goesOn;
    private final Histogram latencies = new SynchronizedHistogram(3);
    private final AtomicInteger lanes;
    private final CompletableFuture<Void> drained = new CompletableFuture<>();

    private Load(int lanes, BooleanSupplier goesOn) {
        this.lanes = new AtomicInteger(lanes);
        this.goesOn = goesOn;
    }

    /** Pays for this long, and then until the payments in flight are done. */
    public static Sample during(Duration period, List<Link> links, int inFlight) {
        return run(links, inFlight, Waits.during(period));
    }

    /** Makes this many payments, or as many as are in flight at once if that is more. */
    public static Sample counting(long payments, List<Link> links, int inFlight) {
        AtomicLong left = new AtomicLong(payments - (long) links.size() * inFlight);
        return run(links, inFlight, () -> left.getAndDecrement() > 0);
    }

    private static Sample run(List<Link> links, int inFlight, BooleanSupplier goesOn) {
        Load load = new Load(links.size() * inFlight, goesOn);
        List<Flow> flows = links.stream().map(link -> load.new Flow(link)).toList();
        long start = System.nanoTime();
        for (Flow flow : flows) {
            for (int lane = 0; lane < inFlight; lane++) {
                flow.pay();
            }
        }
        try {
            load.drained.join();
        } catch (CompletionException e) {
            throw new BenchmarkException("a payment failed: " + e.getCause(), e);
        }
        double seconds = Waits.secondsSince(start);
        return Sample.of(load.latencies, flows.stream().mapToLong(Flow::states).sum(), seconds);
    }

    /** The payments of one channel. */
    private final class Flow {
        private final Link link;
        private final Channel channel;
        private final long firstVersion;
        /** Versions have gaps, so states are counted by the versions that receipts name. */
        private final BitSet versions = new BitSet();

        Flow(Link link) {
            this.link = link;
            this.channel = link.atPayer();
            this.firstVersion = channel.status().version();
        }

        void pay() {
            long start = System.nanoTime();
            channel.pay(Rig.UNIT)
                    .thenAccept(receipt -> {
                        latencies.recordValue(System.nanoTime() - start);
                        count(receipt.version());
                        if (!drained.isDone() && goesOn.getAsBoolean()) {
                            pay();
                        } else if (lanes.decrementAndGet() == 0) {
                            drained.complete(null);
                        }
                    })
                    .exceptionally(failure -> {
                        drained.completeExceptionally(failure);
                        return null;
                    });
        }

        synchronized long states() {
            return versions.cardinality();
        }

        private synchronized void count(long version) {
            link.countPayments(1);
            versions.set(Math.toIntExact(version - firstVersion));
        }
    }
}
