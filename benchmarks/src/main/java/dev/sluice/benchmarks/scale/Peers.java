package dev.sluice.benchmarks.scale;

import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Load;
import dev.sluice.benchmarks.rig.Numbers;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.benchmarks.rig.Waits;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One hub that flushes, and a crowd of whole clients, each with a connection and a channel of its own. */
final class Peers {
    private Peers() {}

    static void run(Plan plan, Path folder, Consumer<Figure> figures) {
        try (Rig rig = new Rig(folder)) {
            String name = Numbers.readable(plan.peers()) + " peers: ";
            Party hub = rig.party(Storage.FLUSHED).startListening();
            List<Party> peers = Stream.generate(() -> rig.party(Storage.MEMORY).startDialling())
                    .limit(plan.peers())
                    .toList();
            long start = System.nanoTime();
            List<Link> links = Link.open(peers, hub, peers.size());
            figures.accept(new Figure(name + "connect, and open a channel each", Waits.secondsSince(start), "s"));
            Load.during(plan.warmUp(), links, 1);
            Sample sample = Load.during(plan.window().multipliedBy(plan.rounds()), links, 1);
            links.forEach(Link::check);
            figures.accept(new Figure(name + "payments, all paying at once", sample.perSecond(), "a second"));
            figures.accept(new Figure(name + "median latency", sample.medianMillis(), "ms"));
            figures.accept(new Figure(name + "p99 latency", sample.p99Millis(), "ms"));
        }
    }
}
