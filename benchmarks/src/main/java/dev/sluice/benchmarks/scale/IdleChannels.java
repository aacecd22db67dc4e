package dev.sluice.benchmarks.scale;

import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Load;
import dev.sluice.benchmarks.rig.Numbers;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.benchmarks.rig.Waits;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a hub pays for channels that are open and idle. Stores do not flush, since a flush would hide the cost. */
final class IdleChannels {
    private static final int SPOKES = 10;
    private static final int PAYMENTS_AT_ONCE = 1000;
    private static final double MOST_BYTES_EACH = 4096;
    private static final int CHANNELS_WITH_DEADLINE = 10_000;
    private static final double DEADLINE_SECONDS = 5;

    private record Costs(int channels, double openSeconds, double heapBytes, double restoreSeconds) {}

    private IdleChannels() {}

    static void run(Plan plan, Path folder, Consumer<Figure> figures) {
        Costs smaller = null;
        for (int channels : plan.hubChannels()) {
            try (Rig rig = new Rig(folder)) {
                Costs costs = measure(rig, plan, channels, figures);
                reportGrowth(smaller, costs, figures);
                smaller = costs;
            }
        }
    }

    private static Costs measure(Rig rig, Plan plan, int count, Consumer<Figure> figures) {
        String name = Numbers.readable(count) + " channels: ";
        Party hub = rig.party(Storage.BUFFERED).startListening();
        Party payer = rig.party(Storage.BUFFERED).startDialling();
        List<Party> spokes = Stream.generate(() -> rig.party(Storage.MEMORY).startDialling())
                .limit(SPOKES)
                .toList();
        Link busy = Link.open(payer, hub);
        double rateAlone = rate(plan, busy);

        long start = System.nanoTime();
        List<Link> idle = Link.open(spokes, hub, count);
        // A channel that has been used holds signatures, which a fresh one does not.
        for (int from = 0; from < count; from += PAYMENTS_AT_ONCE) {
            Load.counting(0, idle.subList(from, Math.min(count, from + PAYMENTS_AT_ONCE)), 1);
        }
        double openSeconds = Waits.secondsSince(start);
        figures.accept(new Figure(name + "open all, and pay once in each", openSeconds, "s"));
        idle.forEach(Link::check);
        spokes.forEach(Party::stop);

        figures.accept(
                new Figure(name + "cost of a payment, against none idle", rateAlone / rate(plan, busy), "times"));
        busy.check();
        payer.stop();

        double heapBytes = heapFreedByStopping(hub);
        figures.accept(new Figure(name + "hub's heap for each", heapBytes / count, "bytes", MOST_BYTES_EACH));

        double restoreSeconds = restore(hub, payer, busy);
        Double deadline = count <= CHANNELS_WITH_DEADLINE ? DEADLINE_SECONDS : null;
        figures.accept(new Figure(name + "restored and watched in", restoreSeconds, "s", deadline));
        if (hub.client().channels().size() != count + 1) {
            throw new BenchmarkException("the hub did not restore all of its channels");
        }
        idle.forEach(Link::checkPayee);
        figures.accept(new Figure(
                name + "hub's heap for each, restored", heapFreedByStopping(hub) / count, "bytes", MOST_BYTES_EACH));
        return new Costs(count, openSeconds, heapBytes, restoreSeconds);
    }

    private static double rate(Plan plan, Link link) {
        Load.during(plan.warmUp(), List.of(link), 1);
        return Sample.median(Stream.generate(() -> Load.during(plan.window(), List.of(link), 1))
                        .limit(plan.rounds())
                        .toList())
                .perSecond();
    }

    private static double heapFreedByStopping(Party hub) {
        long running = Heap.liveBytes();
        WeakReference<Client> client = new WeakReference<>(hub.client());
        hub.stop();
        // Anything that still held the client would make it look small.
        Waits.until("the stopped hub is collected", () -> Heap.isCollected(client));
        return running - Heap.liveBytes();
    }

    /** The hub counts as watching when it shows a dispute that began while it was down. */
    private static double restore(Party hub, Party payer, Link link) {
        payer.startOffline();
        link.atPayer().forceClose();
        Waits.until("the dispute is registered", () -> isDisputed(link.atPayer().status()));
        payer.stop();
        long start = System.nanoTime();
        hub.startListening();
        Waits.until("the hub sees the dispute", () -> isDisputed(link.atPayee().status()));
        return Waits.secondsSince(start);
    }

    private static boolean isDisputed(ChannelStatus status) {
        return status.phase() == ChannelStatus.Phase.DISPUTED;
    }

    private static void reportGrowth(@Nullable Costs from, Costs to, Consumer<Figure> figures) {
        if (from == null) {
            return;
        }
        double factor = (double) to.channels() / from.channels();
        String name = "from " + Numbers.readable(from.channels()) + " to " + Numbers.readable(to.channels()) + ": ";
        figures.accept(new Figure(name + "time to open", to.openSeconds() / from.openSeconds(), "times", factor));
        figures.accept(new Figure(name + "heap", to.heapBytes() / from.heapBytes(), "times", factor));
        figures.accept(
                new Figure(name + "time to restore", to.restoreSeconds() / from.restoreSeconds(), "times", factor));
    }
}
