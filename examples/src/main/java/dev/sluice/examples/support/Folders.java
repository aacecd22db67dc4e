package dev.sluice.examples.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Copies and deletes the folders of stores. */
public final class Folders {
    private Folders() {}

    /** Copies a folder that nothing is writing to. */
    public static void copy(Path from, Path to) throws IOException {
        for (Path file : contents(from)) {
            Files.copy(file, to.resolve(from.relativize(file)));
        }
    }

    static void delete(Path folder) throws IOException {
        List<Path> files = contents(folder);
        for (int i = files.size() - 1; i >= 0; i--) {
            Files.deleteIfExists(files.get(i));
        }
    }

    private static List<Path> contents(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.toList();
        }
    }
}
