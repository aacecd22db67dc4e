package dev.sluice.benchmarks.scale;

import dev.sluice.benchmarks.rig.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One scale figure, and the most that it should be if it has a target. */
public record Figure(
        String name, double value, String unit, @Nullable Double most) {
    private static final String ROW = "| %-66s | %18s | %-22s |";

    Figure(String name, double value, String unit) {
        this(name, value, unit, null);
    }

    public static String header() {
        String titles = ROW.formatted("Figure", "Measured", "Target");
        return titles + System.lineSeparator() + titles.replaceAll("[^|]", "-");
    }

    public static String json(List<Figure> figures) {
        return figures.stream()
                .map(figure -> "  \"%s\": {\"value\": %s, \"unit\": \"%s\"}"
                        .formatted(figure.name, Numbers.plain(figure.value), figure.unit))
                .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    }

    public String row() {
        String target =
                most == null ? "" : "at most " + Numbers.readable(most) + (value <= most ? ": met" : ": missed");
        return ROW.formatted(name, Numbers.readable(value) + " " + unit, target);
    }
}
