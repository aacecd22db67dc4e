package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** One value of a YAML file, present or not. It knows its place, so that every error gives file, line and cause. */
public final class Value {
    private final Path file;
    private final String name;
    private final int line;
    private final @Nullable Node node;

    Value(Path file, String name, int line, @Nullable Node node) {
        this.file = file;
        this.name = name;
        this.line = line;
        this.node = node;
    }

    /** The key, as it is spelled in the file. */
    public String name() {
        return name;
    }

    /** Whether the key is there, with something after it. */
    public boolean isSet() {
        return node != null
                && !node.getTag().equals(Tag.NULL)
                && !(node instanceof ScalarNode scalar && scalar.getValue().isEmpty());
    }

    /** The text, which must be set, without the blanks that come with pasting. */
    public String text() {
        return trim(exactText());
    }

    /** The text, if it is set. */
    public Optional<String> optional() {
        return isSet() ? Optional.of(text()) : Optional.empty();
    }

    /** The text as the parser reads it, which reports bad text with {@link IllegalArgumentException}. */
    public <T> T as(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Like {@link #as}, if the value is set. */
    public <T> Optional<T> optional(Function<String, T> parser) {
        return isSet() ? Optional.of(as(parser)) : Optional.empty();
    }

    /** A duration, if one is set. */
    public Optional<Duration> duration() {
        return optional(Durations::parse);
    }

    /** A whole number from 0 to {@code most}, or the fallback. */
    public int number(int fallback, int most) {
        if (isSet() && !(text().matches("[0-9]{1,9}") && Integer.parseInt(text()) <= most)) {
            throw error("expected a whole number from 0 to " + most);
        }
        return optional(Integer::parseInt).orElse(fallback);
    }

    /** True or false, and false if it is not set. */
    public boolean flag() {
        if (isSet() && !text().matches("(?i)true|yes|on|false|no|off")) {
            throw error("expected true or false");
        }
        return isSet() && text().matches("(?i)true|yes|on");
    }

    /** A path, if one is set. A relative one starts at {@code base}. */
    public Optional<Path> path(Path base) {
        return optional(text -> base.resolve(text).normalize());
    }

    /** The items of a list. A single value counts as a list of one. */
    public List<Value> list() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> child(name, item, item))
                    .toList();
        }
        return isSet() ? List.of(this) : List.of();
    }

    /** The keys below this value; none if it is not set. */
    public Section section() {
        if (node instanceof MappingNode mapping) {
            return new Section(this, mapping.getValue());
        }
        if (isSet()) {
            throw error("expected lines of the form \"key: value\", with a space after the colon");
        }
        return new Section(this, List.of());
    }

    /** An error about this value. */
    public ConfigException error(String cause) {
        return new ConfigException(place() + ": " + cause);
    }

    String place() {
        return file + ":" + line + ": " + name;
    }

    /** Whether the key is there at all. A password may be empty. */
    boolean isWritten() {
        return node != null;
    }

    /** A password, which may be empty and keeps its blanks. */
    String secret() {
        if (node != null
                && (node.getAnchor() != null
                        || !node.getTag().startsWith(Tag.PREFIX)
                        || node.getTag().isCustomGlobal())) {
            throw error("put quotes around a value that starts with & or !");
        }
        return isSet() ? exactText() : "";
    }

    /** The text with its blanks. */
    String exactText() {
        if (!isSet()) {
            throw error("a value is missing");
        }
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw error("expected a single value");
    }

    Value child(String childName, Node at, Node content) {
        return new Value(file, childName, at.getStartMark().getLine() + 1, content);
    }

    Value absent(String childName) {
        return new Value(file, childName, line, null);
    }

    private static String trim(String text) {
        return text.replaceAll("^[\\s\\p{Z}\\p{Cf}]++|(?<![\\s\\p{Z}\\p{Cf}])[\\s\\p{Z}\\p{Cf}]++$", "");
    }
}
