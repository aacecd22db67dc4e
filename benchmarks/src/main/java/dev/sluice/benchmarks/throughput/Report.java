package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.Numbers;
import dev.sluice.benchmarks.rig.Sample;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Results as a Markdown table, and as JSON. */
public final class Report {
    private static final String NONE = "-";
    private static final String ROW = "| %-16s | %9s | %8s | %5s | %-11s | %6s | %8s | %14s | %17s | %14s |";

    private Report() {}

    public static String header() {
        String titles = ROW.formatted(
                "Case",
                "Sluice /s",
                "go-perun",
                "Ratio",
                "Target",
                "Limit",
                "Of limit",
                "Median, p99 ms",
                "go-perun's, in ms",
                "Payments/state");
        return titles + System.lineSeparator() + titles.replaceAll("[^|]", "-");
    }

    public static String row(Result result) {
        double rate = result.sluice().perSecond();
        Double theirs = result.goPerunRate();
        Double limit = result.limit();
        double target = result.of().target;
        return ROW.formatted(
                result.of(),
                Numbers.readable(rate),
                theirs == null ? NONE : Numbers.readable(theirs),
                theirs == null ? NONE : Numbers.readable(rate / theirs),
                Numbers.readable(target) + (theirs == null ? "" : rate / theirs >= target ? " met" : " missed"),
                limit == null ? NONE : Numbers.readable(limit),
                limit == null ? NONE : Math.round(100 * rate / limit) + "%",
                latency(result.sluice()),
                latency(result.goPerun()),
                Numbers.readable(result.sluice().paymentsPerState()));
    }

    public static String json(List<Result> results) {
        return results.stream()
                .map(result -> "  \"%s\": {\"sluice\": %s, \"goPerun\": %s, \"limit\": %s}"
                        .formatted(
                                result.of(),
                                json(result.sluice().perSecond()),
                                json(result.goPerunRate()),
                                json(result.limit())))
                .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    }

    private static String json(@Nullable Double rate) {
        return rate == null ? "null" : Numbers.plain(rate);
    }

    private static String latency(@Nullable Sample sample) {
        return sample == null
                ? NONE
                : Numbers.readable(sample.medianMillis()) + ", " + Numbers.readable(sample.p99Millis());
    }
}
