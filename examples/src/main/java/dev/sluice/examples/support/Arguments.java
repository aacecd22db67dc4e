package dev.sluice.examples.support;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** An example's options. Each fault is a {@link ConfigException} that names the option. */
public final class Arguments {
    private static final Pattern OPTION = Pattern.compile("\\[(--[a-z-]+)( [A-Z]+)?]");

    private final Map<String, String> values = new HashMap<>();

    /** Reads the words against a usage line such as {@code [--hops N] [--vanish]}. */
    public Arguments(String usage, List<String> words) {
        Map<String, Boolean> takesValue = new HashMap<>();
        OPTION.matcher(usage).results().forEach(option -> takesValue.put(option.group(1), option.group(2) != null));
        Deque<String> left = new ArrayDeque<>(words);
        while (!left.isEmpty()) {
            String[] parts = left.remove().split("=", 2);
            String name = parts[0];
            Boolean needsValue = takesValue.get(name);
            if (needsValue == null) {
                throw new ConfigException("unknown option \"" + name + "\"; the options are " + usage);
            }
            String value = parts.length == 2 ? parts[1] : needsValue ? left.poll() : "";
            if (value == null || value.startsWith("--") || value.isEmpty() == needsValue) {
                throw new ConfigException(name + (needsValue ? " needs a value" : " takes no value"));
            }
            if (values.put(name, value) != null) {
                throw new ConfigException(name + " is given twice");
            }
        }
    }

    /** Whether the option was given. */
    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** The option's value, if it was given. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** A whole number from {@code least} to {@code most}, or the fallback. */
    public int number(String name, int fallback, int least, int most) {
        return (int) Settings.of(values).number(name, fallback, least, most);
    }
}
