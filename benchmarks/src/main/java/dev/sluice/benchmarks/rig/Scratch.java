package dev.sluice.benchmarks.rig;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/** A new folder, which closing deletes. */
public final class Scratch implements AutoCloseable {
    private final Path path;

    public Scratch(Path parent) {
        try {
            path = Files.createTempDirectory(parent, "sluice-bench-");
        } catch (IOException e) {
            throw new BenchmarkException("cannot make a folder in " + parent + ": " + e, e);
        }
    }

    public Path path() {
        return path;
    }

    long bytes() {
        return bytes(path.toFile());
    }

    @Override
    public void close() {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Unlike {@link Files#walk}, this takes a file that a checkpoint has just deleted as empty. */
    private static long bytes(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(Scratch::bytes).sum();
    }
}
