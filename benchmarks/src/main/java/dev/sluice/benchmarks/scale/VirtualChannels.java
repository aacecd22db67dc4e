package dev.sluice.benchmarks.scale;

import dev.sluice.api.Channel;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Waits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/** How fast virtual channels open and close. */
final class VirtualChannels {
    private static final int AT_ONCE = 64;
    private static final double MOST_MILLIS_OVER_ONE_HOP = 25;

    private record Turnover(double opensPerSecond, double closesPerSecond) {}

    private VirtualChannels() {}

    static void turnover(Plan plan, Path folder, Consumer<Figure> figures) {
        try (Rig rig = new Rig(folder)) {
            Route route = new Route(rig, 1);
            turnover(route, plan.children(), plan.warmUp());
            Turnover rates = turnover(route, plan.children(), plan.window().multipliedBy(plan.rounds()));
            figures.accept(new Figure("virtual channels through one hub: opens", rates.opensPerSecond(), "a second"));
            figures.accept(new Figure("virtual channels through one hub: closes", rates.closesPerSecond(), "a second"));
        }
    }

    static void firstPayment(Plan plan, Path folder, Consumer<Figure> figures) {
        for (int hops : List.of(1, 3)) {
            try (Rig rig = new Rig(folder)) {
                Route route = new Route(rig, hops);
                firstPayment(route, plan.warmUp());
                Sample sample = firstPayment(route, plan.window().multipliedBy(plan.rounds()));
                String name = "first payment over " + (hops == 1 ? "1 hop: " : hops + " hops: ");
                Double most = hops == 1 ? MOST_MILLIS_OVER_ONE_HOP : null;
                figures.accept(new Figure(name + "median", sample.medianMillis(), "ms", most));
                figures.accept(new Figure(name + "p99", sample.p99Millis(), "ms"));
            }
        }
    }

    /** Fills the ledgers with children, pays once in each and closes them all, again and again. */
    private static Turnover turnover(Route route, int batch, Duration period) {
        BooleanSupplier goesOn = Waits.during(period);
        long channels = 0;
        double opening = 0;
        double closing = 0;
        do {
            long start = System.nanoTime();
            List<Channel> open = Waits.results("opening a virtual channel", batch, AT_ONCE, i -> route.open());
            opening += Waits.secondsSince(start);
            Waits.results("a payment", batch, AT_ONCE, i -> route.pay(open.get(i)));
            start = System.nanoTime();
            Waits.results("closing a virtual channel", batch, AT_ONCE, i -> route.close(open.get(i)));
            route.check();
            closing += Waits.secondsSince(start);
            channels += batch;
        } while (goesOn.getAsBoolean());
        return new Turnover(channels / opening, channels / closing);
    }

    private static Sample firstPayment(Route route, Duration period) {
        BooleanSupplier goesOn = Waits.during(period);
        Histogram latencies = new Histogram(3);
        long began = System.nanoTime();
        do {
            long start = System.nanoTime();
            Channel channel = Waits.result("opening a virtual channel", route.open());
            Waits.result("a payment", route.pay(channel));
            latencies.recordValue(System.nanoTime() - start);
            Waits.result("closing a virtual channel", route.close(channel));
            route.check();
        } while (goesOn.getAsBoolean());
        return Sample.of(latencies, latencies.getTotalCount(), Waits.secondsSince(began));
    }
}
