package dev.sluice.mapdb;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The store's files. An interrupt closes a {@link FileChannel}, so all reading and writing goes through {@link
 * RandomAccessFile}, and all flushing through {@link AsynchronousFileChannel}, whose {@code force} is synchronous.
 */
record Folder(Path path, Flusher flusher) {
    private static final Pattern DATA_FILE = Pattern.compile("journal-[0-9]{12}|checkpoint-[0-9]{12}\\.mapdb");

    /** Puts a file's data on the disk. */
    interface Flusher {
        void flush(AsynchronousFileChannel channel) throws IOException;
    }

    Path segment(long number) {
        return path.resolve(String.format(Locale.ROOT, "journal-%012d", number));
    }

    /** The checkpoint of everything before this segment. */
    Path checkpoint(long segment) {
        return path.resolve(String.format(Locale.ROOT, "checkpoint-%012d.mapdb", segment));
    }

    List<Path> dataFiles() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file ->
                            DATA_FILE.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        }
    }

    void create() throws IOException {
        Path existing = path;
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null || !Files.isDirectory(existing)) {
            throw new ConfigException("the store cannot be in " + path + ": " + existing + " is not a folder");
        }
        if (!existing.equals(path)) {
            Files.createDirectories(path, permissions("rwx------"));
            for (Path made = path.getParent(); made != null && made.startsWith(existing); made = made.getParent()) {
                flushNames(made);
            }
        }
    }

    /** Makes an empty file that only this user can read, in place of any that is there. */
    void createAnew(Path file) throws IOException {
        Files.deleteIfExists(file);
        Files.createFile(file, permissions("rw-------"));
    }

    FileChannel openOrCreate(Path file) throws IOException {
        return FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE),
                permissions("rw-------"));
    }

    void flush(Path file) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file, StandardOpenOption.WRITE)) {
            flusher.flush(channel);
        }
    }

    /** Makes new and renamed files durable. */
    void flushNames() throws IOException {
        flushNames(path);
    }

    private void flushNames(Path folder) throws IOException {
        // Windows cannot open a folder.
        if (isPosix()) {
            try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    private FileAttribute<?>[] permissions(String mode) {
        return isPosix()
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }

    private boolean isPosix() {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
