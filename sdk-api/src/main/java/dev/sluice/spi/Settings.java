package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A backend's settings, read with errors that name the setting. Values never appear in {@link #toString}. */
public final class Settings {
    private static final Pattern DURATION = Pattern.compile("([0-9]{1,9})(ms|s|m|h|d)");
    private static final Map<String, Long> UNIT_MILLIS =
            Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

    private final Map<String, String> values;

    private Settings(Map<String, String> values) {
        this.values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** A copy of the map. */
    public static Settings of(Map<String, String> values) {
        return new Settings(values);
    }

    /** Refuses any setting that is not listed. A listed name that ends in a dot allows all that start with it. */
    public void allowOnly(String... names) {
        for (String name : values.keySet()) {
            if (Stream.of(names)
                    .noneMatch(known -> known.endsWith(".") ? name.startsWith(known) : name.equals(known))) {
                throw new ConfigException(
                        "unknown setting \"" + name + "\"; the known ones are " + String.join(", ", names));
            }
        }
    }

    /** The value, if it is set. */
    public Optional<String> find(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** The value, which must be set. */
    public String require(String name) {
        return find(name).orElseThrow(() -> new ConfigException("the setting \"" + name + "\" is missing"));
    }

    /** A whole number from {@code least} to {@code most}, or the fallback. */
    public long number(String name, long fallback, long least, long most) {
        String text = values.get(name);
        if (text == null) {
            return fallback;
        }
        if (!text.matches("-?[0-9]{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw new ConfigException(
                    "the setting \"" + name + "\" must be a whole number from " + least + " to " + most);
        }
        return Long.parseLong(text);
    }

    /** A duration such as {@code 250ms}, {@code 30s}, {@code 5m}, {@code 2h} or {@code 1d}, or the fallback. */
    public Duration duration(String name, Duration fallback) {
        String text = values.get(name);
        if (text == null) {
            return fallback;
        }
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            throw new ConfigException(
                    "the setting \"" + name + "\" must be a duration such as 250ms, 30s, 5m, 2h or 1d");
        }
        return Duration.ofMillis(Long.parseLong(parts.group(1)) * UNIT_MILLIS.getOrDefault(parts.group(2), 1L));
    }

    /** All settings, sorted by name. */
    public Map<String, String> asMap() {
        return values;
    }

    @Override
    public String toString() {
        return "Settings" + values.keySet();
    }
}
