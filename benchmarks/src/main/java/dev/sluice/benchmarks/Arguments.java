package dev.sluice.benchmarks;

import dev.sluice.benchmarks.scale.Part;
import dev.sluice.benchmarks.throughput.Case;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The command line, checked in full before anything runs. */
final class Arguments {
    static final String USAGE = """
            usage: ./run bench [OPTIONS] [NAME...]

            With no name, it runs every case, or with --scale every part.
              cases: %s
              parts: %s

              --quick          shorter runs and smaller sizes
              --scale          the scale figures
              --jmh            hashing, encoding, signing and the journal, under JMH
              --alone          leave go-perun out
              --json FILE      write the figures as JSON
              --chart FILE     draw the cases as SVG
              --profile FILE   record the run with Java Flight Recorder
              --folder FOLDER  put the stores on this folder's disk (default: benchmarks/target)
            """.formatted(names(Case.values()), names(Part.values()));

    final Set<Case> cases = EnumSet.noneOf(Case.class);
    final Set<Part> parts = EnumSet.noneOf(Part.class);
    boolean help;
    boolean quick;
    boolean jmh;
    boolean alone;

    @Nullable
    Path json;

    @Nullable
    Path chart;

    @Nullable
    Path profile;

    @Nullable
    Path folder;

    private final Set<Path> outputs = new HashSet<>();
    private boolean scale;

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    Arguments(String... words) {
        Deque<String> rest = new ArrayDeque<>(List.of(words));
        while (!rest.isEmpty()) {
            read(rest.remove(), rest);
        }
        scale |= !parts.isEmpty();
        require(!scale || cases.isEmpty(), "throughput cases and scale parts need separate runs");
        require(!jmh || (!scale && cases.isEmpty()), "--jmh runs by itself, with no case or part");
        require(!jmh || (json == null && profile == null), "--json and --profile do not apply to --jmh");
        require(chart == null || (!jmh && !scale), "--chart draws the throughput cases only");
        if (scale && parts.isEmpty()) {
            parts.addAll(EnumSet.allOf(Part.class));
        } else if (!scale && !jmh && cases.isEmpty()) {
            cases.addAll(EnumSet.allOf(Case.class));
        }
    }

    private void read(String word, Deque<String> rest) {
        switch (word) {
            case "--help", "-h" -> help = true;
            case "--quick" -> quick = true;
            case "--scale" -> scale = true;
            case "--jmh" -> jmh = true;
            case "--alone" -> alone = true;
            case "--json" -> json = output(word, rest);
            case "--chart" -> chart = output(word, rest);
            case "--profile" -> profile = output(word, rest);
            case "--folder" -> {
                folder = path(word, rest);
                require(isWritableFolder(folder), "--folder: " + folder + " is not a folder that can be written to");
                require(!folder.toString().contains("?"), "--folder: a store's path cannot contain a question mark");
            }
            default -> {
                require(!word.startsWith("-"), "there is no option " + word);
                require(
                        choose(word, Case.values(), cases) || choose(word, Part.values(), parts),
                        "there is no case or part named \"" + word + "\"");
            }
        }
    }

    private Path output(String option, Deque<String> rest) {
        Path file = path(option, rest);
        Path parent = file.getParent();
        boolean writable = Files.exists(file)
                ? !Files.isDirectory(file) && Files.isWritable(file)
                : parent != null && isWritableFolder(parent);
        require(writable, option + ": cannot write the file " + file);
        require(outputs.add(file.normalize()), option + ": another option writes " + file + " too");
        return file;
    }

    private static Path path(String option, Deque<String> rest) {
        require(
                !rest.isEmpty() && !rest.element().isEmpty() && !rest.element().startsWith("--"),
                option + " needs a path");
        return Path.of(rest.remove()).toAbsolutePath();
    }

    private static boolean isWritableFolder(Path path) {
        return Files.isDirectory(path) && Files.isWritable(path);
    }

    private static <T> boolean choose(String name, T[] choices, Set<T> chosen) {
        List<T> named = Arrays.stream(choices)
                .filter(choice -> choice.toString().equals(name))
                .toList();
        chosen.addAll(named);
        return !named.isEmpty();
    }

    private static String names(Enum<?>[] choices) {
        return Arrays.stream(choices).map(Enum::toString).collect(Collectors.joining(", "));
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
