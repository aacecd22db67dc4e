package dev.sluice.mapdb;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The journal's unit: one group commit, applied whole or not at all. Numbers are big-endian.
 *
 * <pre>
 * frame:  MARK, length of the changes (4), sequence (8), their checksum (4), header checksum (4), changes, MARK
 * change: key length (2), value length or -1 to delete (4), key, value
 * </pre>
 *
 * The header's checksum is salted with the store's id, so that a peer cannot make a value look like a frame.
 */
final class Frame {
    static final int HEADER_BYTES = 21;
    static final byte MARK = (byte) 0xa5;
    static final int DELETED = -1;
    private static final int LENGTH_AT = 1;
    private static final int SEQUENCE_AT = 5;
    private static final int CHECKSUM_AT = 13;
    private static final int HEADER_CHECKSUM_AT = 17;
    private static final int CHANGE_HEADER_BYTES = 6;

    /** Receives the changes of a frame, each value as a place in the array. */
    interface Visitor {
        void visit(String key, int valueOffset, int valueLength);
    }

    private final ByteBuffer bytes;
    private final int start;

    /** Whatever is at {@code start}, which must leave room for a header. */
    Frame(byte[] bytes, int start) {
        this.bytes = ByteBuffer.wrap(bytes);
        this.start = start;
    }

    static long sizeOf(List<Change> changes) {
        long size = 0;
        for (Change change : changes) {
            Bytes value = change.value();
            size += CHANGE_HEADER_BYTES + change.key().length() + (value == null ? 0 : value.size());
        }
        return size;
    }

    static byte[] encode(List<Change> changes, long sequence, long storeId) {
        ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(HEADER_BYTES + sizeOf(changes) + 1));
        out.position(HEADER_BYTES);
        for (Change change : changes) {
            Bytes value = change.value();
            out.putShort((short) change.key().length()).putInt(value == null ? DELETED : value.size());
            out.put(change.key().getBytes(StandardCharsets.US_ASCII));
            if (value != null) {
                value.copyTo(out.array(), out.position());
                out.position(out.position() + value.size());
            }
        }
        return seal(out.array(), sequence, storeId);
    }

    /** Fills in the header and the last byte around the changes. */
    static byte[] seal(byte[] frame, long sequence, long storeId) {
        int length = frame.length - HEADER_BYTES - 1;
        ByteBuffer out = ByteBuffer.wrap(frame).put(MARK).putInt(length).putLong(sequence);
        out.putInt(Checksums.of(frame, HEADER_BYTES, length)).putInt(headerChecksum(frame, 0, storeId));
        frame[frame.length - 1] = MARK;
        return frame;
    }

    long sequence() {
        return bytes.getLong(start + SEQUENCE_AT);
    }

    /** Where the header says that the frame ends. */
    long end() {
        return (long) start + HEADER_BYTES + Integer.toUnsignedLong(bytes.getInt(start + LENGTH_AT)) + 1;
    }

    boolean hasValidHeader(long storeId) {
        return bytes.get(start) == MARK
                && bytes.getInt(start + HEADER_CHECKSUM_AT) == headerChecksum(bytes.array(), start, storeId);
    }

    boolean hasValidBody() {
        return end() <= bytes.limit()
                && bytes.get((int) end() - 1) == MARK
                && bytes.getInt(start + CHECKSUM_AT)
                        == Checksums.of(bytes.array(), start + HEADER_BYTES, bytes.getInt(start + LENGTH_AT));
    }

    /** Reads a frame whose body is valid. False if the changes are malformed. */
    boolean visit(Visitor visitor) {
        int end = (int) end() - 1;
        int at = start + HEADER_BYTES;
        while (end - at >= CHANGE_HEADER_BYTES) {
            int keyLength = bytes.getShort(at);
            int valueLength = bytes.getInt(at + 2);
            int keyAt = at + CHANGE_HEADER_BYTES;
            if (keyLength < 1
                    || keyLength > Store.MAX_KEY_LENGTH
                    || valueLength < DELETED
                    || valueLength > Store.MAX_VALUE_BYTES
                    || keyLength + Math.max(0, valueLength) > end - keyAt
                    || !isPrintable(keyAt, keyLength)) {
                return false;
            }
            visitor.visit(
                    new String(bytes.array(), keyAt, keyLength, StandardCharsets.US_ASCII),
                    keyAt + keyLength,
                    valueLength);
            at = keyAt + keyLength + Math.max(0, valueLength);
        }
        return at == end;
    }

    private boolean isPrintable(int offset, int length) {
        byte[] array = bytes.array();
        for (int i = offset; i < offset + length; i++) {
            if (array[i] < ' ' || array[i] > '~') {
                return false;
            }
        }
        return true;
    }

    private static int headerChecksum(byte[] bytes, int start, long storeId) {
        return Checksums.of(bytes, start, HEADER_CHECKSUM_AT) ^ Long.hashCode(storeId);
    }
}
