package dev.sluice.mapdb;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** One file of the journal. */
final class Segment implements Closeable {
    private static final int MAX_FILE_BYTES = 1 << 30;
    private static final int FILL_BYTES = 1 << 16;

    private final Folder folder;
    private final long number;
    private final Path path;
    private final RandomAccessFile file;
    private final AsynchronousFileChannel channel;
    private volatile long size;

    Segment(Folder folder, long number) throws IOException {
        this.folder = folder;
        this.number = number;
        this.path = folder.segment(number);
        try {
            this.channel = AsynchronousFileChannel.open(path, StandardOpenOption.WRITE);
        } catch (NoSuchFileException e) {
            throw Faults.damaged(path, "is missing");
        }
        try {
            this.size = channel.size();
            this.file = new RandomAccessFile(path.toFile(), "rw");
        } catch (IOException e) {
            Faults.tidy(channel);
            throw e;
        }
    }

    /** With {@code fill}, the blocks are written now, so that flushing a frame later changes no metadata. */
    static Segment create(Folder folder, long number, long storeId, int size, boolean fill) throws IOException {
        Path path = folder.segment(number);
        folder.createAnew(path);
        try {
            try (RandomAccessFile out = new RandomAccessFile(path.toFile(), "rw")) {
                byte[] zeros = new byte[FILL_BYTES];
                for (int at = 0; fill && at < size; at += FILL_BYTES) {
                    out.write(zeros, 0, Math.min(FILL_BYTES, size - at));
                }
                out.setLength(size);
                out.seek(0);
                out.write(SegmentDecoder.header(storeId, number));
            }
            folder.flush(path);
            folder.flushNames();
            return new Segment(folder, number);
        } catch (IOException e) {
            Faults.tidy(() -> Files.deleteIfExists(path));
            throw e;
        }
    }

    long number() {
        return number;
    }

    Path path() {
        return path;
    }

    /** The length that the file was given, which frames may overrun. */
    long size() {
        return size;
    }

    byte[] readAll() throws IOException {
        if (size > MAX_FILE_BYTES) {
            throw Faults.damaged(path, "is larger than any segment");
        }
        return read(0, (int) size);
    }

    synchronized byte[] read(int offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        file.seek(offset);
        // In pieces, because each call copies through native memory of its own size.
        for (int at = 0; at < length; at += FILL_BYTES) {
            file.readFully(bytes, at, Math.min(FILL_BYTES, length - at));
        }
        return bytes;
    }

    synchronized void write(int offset, byte[] bytes) throws IOException {
        file.seek(offset);
        file.write(bytes);
    }

    synchronized void truncate(int length) throws IOException {
        file.setLength(length);
        size = length;
    }

    void flush() throws IOException {
        folder.flusher().flush(channel);
    }

    @Override
    public synchronized void close() {
        Faults.tidy(channel);
        Faults.tidy(file);
    }
}
