package dev.sluice.benchmarks.scale;

import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Load;
import dev.sluice.benchmarks.rig.Numbers;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Storage;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Heap and disk over a long run. Both rise and fall with each checkpoint, so it reports the peak of each quarter. */
final class Endurance {
    private static final int CHANNELS = 8;
    private static final int IN_FLIGHT = 128;
    private static final int QUARTERS = 4;
    private static final double MEBIBYTE = 1 << 20;

    private Endurance() {}

    static void run(Plan plan, Path folder, Consumer<Figure> figures) {
        try (Rig rig = new Rig(folder)) {
            Party payee = rig.party(Storage.FLUSHED).startListening();
            Party payer = rig.party(Storage.FLUSHED).startDialling();
            List<Link> links = Link.open(List.of(payer), payee, CHANNELS);
            int samplesPerQuarter = 2 * plan.rounds() - 1;
            long payments = 0;
            long states = 0;
            for (int taken = 0; taken < QUARTERS * samplesPerQuarter; ) {
                long heap = 0;
                long disk = 0;
                for (int i = 0; i < samplesPerQuarter; i++) {
                    long due = plan.payments() * ++taken / (QUARTERS * samplesPerQuarter);
                    Sample sample = Load.counting(due - payments, links, IN_FLIGHT);
                    payments += sample.payments();
                    states += sample.states();
                    heap = Math.max(heap, Heap.liveBytes());
                    disk = Math.max(disk, rig.diskBytes());
                }
                links.forEach(Link::check);
                String name = "up to " + Numbers.readable(payments) + " payments: ";
                figures.accept(new Figure(name + "peak heap of the process", heap / MEBIBYTE, "MiB"));
                figures.accept(new Figure(name + "both stores' peak size", disk / MEBIBYTE, "MiB"));
            }
            figures.accept(new Figure(Numbers.readable(payments) + " payments: signed states", states, "states"));
        }
    }
}
