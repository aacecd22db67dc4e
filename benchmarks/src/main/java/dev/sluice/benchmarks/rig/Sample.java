package dev.sluice.benchmarks.rig;

import java.util.Comparator;
import java.util.List;
import org.HdrHistogram.Histogram;

/** One stretch of payments: how many, in how many signed states and how long, and their latency. */
public record Sample(long payments, long states, double seconds, double medianMillis, double p99Millis) {
    public static Sample of(Histogram latencyNanos, long states, double seconds) {
        return new Sample(
                latencyNanos.getTotalCount(),
                states,
                seconds,
                latencyNanos.getValueAtPercentile(50) / 1e6,
                latencyNanos.getValueAtPercentile(99) / 1e6);
    }

    /** The sample with the median rate. */
    public static Sample median(List<Sample> samples) {
        return samples.stream()
                .sorted(Comparator.comparingDouble(Sample::perSecond))
                .toList()
                .get((samples.size() - 1) / 2);
    }

    public double perSecond() {
        return payments / seconds;
    }

    public double paymentsPerState() {
        return (double) payments / states;
    }
}
