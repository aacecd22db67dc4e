package dev.sluice.node.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as Go writes them, such as {@code 1m30s}, and days as well. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\G *([0-9]{1,9}(?:\\.[0-9]{1,9})?) *(ms|s|m|h|d)");
    private static final Map<String, Long> UNIT_MILLIS =
            Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private Durations() {}

    /** Reads a duration of more than zero. */
    public static Duration parse(String text) {
        Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
        Duration total = Duration.ZERO;
        int end = 0;
        while (part.find() && total.compareTo(LONGEST) <= 0) {
            BigDecimal unit = BigDecimal.valueOf(UNIT_MILLIS.getOrDefault(part.group(2), 0L));
            total = total.plusMillis(
                    new BigDecimal(part.group(1)).multiply(unit).longValue());
            end = part.end();
        }
        if (end < text.length() || total.isZero() || total.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(
                    "expected a duration with its unit, from 1ms to 100 years, such as 30s, 1m30s, 24h or 7d");
        }
        return total;
    }

    /** Writes whole seconds in the form that {@link #parse} reads. */
    public static String format(Duration duration) {
        return Duration.ofSeconds(duration.toSeconds()).toString().substring(2).toLowerCase(Locale.ROOT);
    }
}
