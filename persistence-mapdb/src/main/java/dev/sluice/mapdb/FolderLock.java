package dev.sluice.mapdb;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One owner for a folder. A process loses its lock on a file when it closes any handle to that file, so a refused
 * second opener must never touch the file that keeps other processes out. It is stopped at another one first, by the
 * JVM's own table of locks, which holds across class loaders.
 */
final class FolderLock implements Closeable {
    private final Path file;
    private final FileChannel inThisProcess;
    private final FileChannel acrossProcesses;
    private final @Nullable Object fileKey;

    private FolderLock(Path file, FileChannel inThisProcess, FileChannel acrossProcesses) throws IOException {
        this.file = file;
        this.inThisProcess = inThisProcess;
        this.acrossProcesses = acrossProcesses;
        this.fileKey = fileKey();
    }

    static FolderLock take(Folder folder) throws IOException {
        Path file = folder.path().resolve("lock");
        FileChannel inThisProcess = lock(folder, folder.path().resolve("lock-jvm"), true);
        FileChannel acrossProcesses = null;
        try {
            acrossProcesses = lock(folder, file, false);
            return new FolderLock(file, inThisProcess, acrossProcesses);
        } catch (IOException | RuntimeException e) {
            if (acrossProcesses != null) {
                Faults.tidy(acrossProcesses);
            }
            Faults.tidy(inThisProcess);
            throw e;
        }
    }

    /** Once the file is removed or replaced, the lock keeps nobody out. */
    boolean isHeld() throws IOException {
        try {
            return Objects.equals(fileKey, fileKey());
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    @Override
    public void close() {
        Faults.tidy(acrossProcesses);
        Faults.tidy(inThisProcess);
    }

    private @Nullable Object fileKey() throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    private static FileChannel lock(Folder folder, Path file, boolean shared) throws IOException {
        FileChannel channel = folder.openOrCreate(file);
        String owner = "another process";
        try {
            if (channel.tryLock(0, Long.MAX_VALUE, shared) != null) {
                return channel;
            }
        } catch (OverlappingFileLockException e) {
            owner = "another client in this process";
        } catch (IOException e) {
            Faults.tidy(channel);
            throw e;
        }
        channel.close();
        throw new StoreException(Reason.LOCKED, "the store " + folder.path() + " is open in " + owner);
    }
}
