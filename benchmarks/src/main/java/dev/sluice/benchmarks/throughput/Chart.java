package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Results as an SVG bar chart. The cases differ a hundredfold, so each has a linear scale of its own. */
public final class Chart {
    private static final int WIDTH = 760;
    private static final int MARGIN = 16;
    private static final int BAR_START = 100;
    private static final int LONGEST_BAR = 560;
    private static final int LINE = 22;

    private record Bar(String name, String colour, double rate) {}

    private final StringBuilder body = new StringBuilder();
    private int baseline = MARGIN;

    private Chart() {}

    public static String svg(List<Result> results) {
        Chart chart = new Chart();
        chart.heading("Payments a second (each case has its own scale)");
        results.forEach(chart::draw);
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %1$d %2$d" width="%1$d" height="%2$d" \
                role="img" font-family="sans-serif" font-size="13" fill="#1f2328">
                <title>Payments a second</title>
                <rect width="100%%" height="100%%" fill="#ffffff"/>
                %3$s</svg>
                """, WIDTH, chart.baseline + MARGIN, chart.body);
    }

    private void draw(Result result) {
        List<Bar> bars = new ArrayList<>();
        add(bars, "Sluice", "#0969da", result.sluice().perSecond());
        add(bars, "go-perun", "#e16f24", result.goPerunRate());
        add(bars, "limit", "#afb8c1", result.limit());
        double highest = bars.stream().mapToDouble(Bar::rate).max().orElseThrow();
        baseline += LINE / 2;
        heading(result.of().toString());
        for (Bar bar : bars) {
            baseline += LINE;
            long length = Math.max(1, Math.round(LONGEST_BAR * bar.rate() / highest));
            text(MARGIN, "normal", bar.name());
            element(
                    "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"16\" fill=\"%s\"/>",
                    BAR_START, baseline - 13, length, bar.colour());
            text(BAR_START + length + 6, "normal", Numbers.readable(bar.rate()));
        }
    }

    private static void add(List<Bar> bars, String name, String colour, @Nullable Double rate) {
        if (rate != null) {
            bars.add(new Bar(name, colour, rate));
        }
    }

    private void heading(String words) {
        baseline += LINE;
        text(MARGIN, "bold", words);
    }

    private void text(long x, String weight, String words) {
        element("<text x=\"%d\" y=\"%d\" font-weight=\"%s\">%s</text>", x, baseline, weight, words);
    }

    private void element(String template, Object... values) {
        body.append(String.format(Locale.ROOT, template, values)).append('\n');
    }
}
