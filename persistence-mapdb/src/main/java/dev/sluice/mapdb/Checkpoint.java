package dev.sluice.mapdb;

import dev.sluice.error.FormatException;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.mapdb.DBException;
import org.mapdb.Serializer;
import org.mapdb.SortedTableMap;
import org.mapdb.volume.RandomAccessFileVol;
import org.mapdb.volume.Volume;

/**
 * A MapDB sorted table that is written once and then only read. Its nodes must fit in a page, so values are cut into
 * chunks.
 *
 * <pre>
 * table key:   key, 0, chunk number (2)
 * table value: checksum of the table key and of what follows (4), 1 if more chunks follow or else 0, bytes
 * </pre>
 */
final class Checkpoint implements Closeable {
    private static final int PAGE_BYTES = 64 << 10;
    private static final int NODE_ENTRIES = 8;
    private static final int CHUNK_BYTES = 2 << 10;
    private static final int KEY_SUFFIX_BYTES = 3;
    private static final int CHUNK_HEADER_BYTES = 5;
    private static final long NO_FILE_LOCK = -1;
    /** Sorts after every key. It ends each table, so that none is empty. */
    private static final String END = "\u007f";

    /** Gives every key and its value, in ascending order. */
    interface Source {
        void forEach(BiConsumer<String, byte[]> visitor) throws IOException;
    }

    private final Path file;
    private final long bytes;
    private final int checksum;
    private final Volume volume;
    private final SortedTableMap<byte[], byte[]> table;

    /** MapDB trusts what it reads, so it gets the file only after the whole of it is checked. */
    Checkpoint(Path file, long bytes, int checksum) throws IOException {
        this.file = file;
        this.bytes = bytes;
        this.checksum = checksum;
        verify();
        this.volume = new RandomAccessFileVol(file.toFile(), true, NO_FILE_LOCK, 0);
        try {
            this.table = SortedTableMap.open(volume, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY);
        } catch (RuntimeException e) {
            Faults.tidy(volume);
            throw e;
        }
    }

    static Checkpoint write(Folder folder, Path file, Source source) throws IOException {
        folder.createAnew(file);
        try {
            try (Volume out = new RandomAccessFileVol(file.toFile(), false, NO_FILE_LOCK, 0)) {
                SortedTableMap.Sink<byte[], byte[]> sink = SortedTableMap.create(
                                out, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY)
                        .pageSize(PAGE_BYTES)
                        .nodeSize(NODE_ENTRIES)
                        .createFromSink();
                source.forEach((key, value) -> put(sink, key, value));
                put(sink, END, new byte[0]);
                // This also flushes the file.
                sink.create();
            }
            folder.flushNames();
            return new Checkpoint(file, Files.size(file), Checksums.of(file));
        } catch (IOException | RuntimeException e) {
            Faults.tidy(() -> Files.deleteIfExists(file));
            throw e;
        }
    }

    Path file() {
        return file;
    }

    long bytes() {
        return bytes;
    }

    int checksum() {
        return checksum;
    }

    void verify() throws IOException {
        if (!Files.exists(file)) {
            throw Faults.damaged(file, "is missing");
        }
        if (Files.size(file) != bytes || Checksums.of(file) != checksum) {
            throw Faults.damaged(file, "fails its checksum");
        }
    }

    /** The keys that start with {@code prefix}. */
    Cursor cursor(String prefix) {
        return new Cursor(prefix);
    }

    @Override
    public void close() {
        Faults.tidy(volume);
    }

    private static void put(SortedTableMap.Sink<byte[], byte[]> sink, String key, byte[] value) {
        byte[] name = key.getBytes(StandardCharsets.US_ASCII);
        for (int at = 0; at == 0 || at < value.length; at += CHUNK_BYTES) {
            int length = Math.min(CHUNK_BYTES, value.length - at);
            ByteBuffer tableKey = ByteBuffer.allocate(name.length + KEY_SUFFIX_BYTES);
            tableKey.put(name).put((byte) 0).putShort((short) (at / CHUNK_BYTES));
            ByteBuffer chunk = ByteBuffer.allocate(CHUNK_HEADER_BYTES + length).putInt(0);
            chunk.put((byte) (at + length < value.length ? 1 : 0)).put(value, at, length);
            sink.put(
                    tableKey.array(),
                    chunk.putInt(0, chunkChecksum(tableKey.array(), chunk.array()))
                            .array());
        }
    }

    private static int chunkChecksum(byte[] tableKey, byte[] chunk) {
        CRC32C crc = new CRC32C();
        crc.update(tableKey);
        crc.update(chunk, Integer.BYTES, chunk.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    /** Walks the table, checking each chunk, since the disk may have gone bad after opening. */
    final class Cursor {
        private final String prefix;
        private @Nullable Iterator<Map.Entry<byte[], byte[]>> chunks;

        private Cursor(String prefix) {
            this.prefix = prefix;
        }

        /** The next key and its value, or null once, at the end. */
        Map.@Nullable Entry<String, byte[]> next() throws IOException {
            try {
                return read();
            } catch (DBException.VolumeIOError e) {
                throw new IOException(file + ": " + e.getCause(), e);
            } catch (RuntimeException e) {
                throw Faults.damaged(file, "cannot be decoded: " + e);
            }
        }

        private Map.@Nullable Entry<String, byte[]> read() {
            if (chunks == null) {
                chunks = table.entryIterator(prefix.getBytes(StandardCharsets.US_ASCII), true, null, false);
            }
            ByteArrayOutputStream value = new ByteArrayOutputStream(0);
            while (true) {
                Map.Entry<byte[], byte[]> entry = chunks.next();
                byte[] tableKey = entry.getKey();
                byte[] chunk = entry.getValue();
                if (ByteBuffer.wrap(chunk).getInt() != chunkChecksum(tableKey, chunk)) {
                    throw new FormatException("a value fails its checksum");
                }
                String key = new String(tableKey, 0, tableKey.length - KEY_SUFFIX_BYTES, StandardCharsets.US_ASCII);
                if (key.equals(END) || !key.startsWith(prefix)) {
                    return null;
                }
                value.write(chunk, CHUNK_HEADER_BYTES, chunk.length - CHUNK_HEADER_BYTES);
                if (chunk[Integer.BYTES] == 0) {
                    return Map.entry(key, value.toByteArray());
                }
            }
        }
    }
}
