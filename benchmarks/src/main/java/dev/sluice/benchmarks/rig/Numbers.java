package dev.sluice.benchmarks.rig;

import java.util.Locale;

/** Figures as text, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** For people: grouped, and with fewer decimals the larger it is. */
    public static String readable(double value) {
        double size = Math.abs(value);
        int decimals = size >= 100 || value == Math.rint(value) ? 0 : size >= 10 ? 1 : 2;
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** For JSON and SVG. */
    public static String plain(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }
}
