package dev.sluice.mapdb;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the frames of one journal segment, and tells a write that was cut short from damage. */
final class SegmentDecoder {
    static final int HEADER_BYTES = 28;
    private static final long MAGIC = 0x536c756963654a4cL; // "SluiceJL"
    private static final int SECTOR_BYTES = 512;

    /**
     * @param end where the whole frames end
     * @param torn whether part of another write follows them
     */
    record Result(int end, long nextSequence, boolean torn) {}

    private final Path file;
    private final byte[] bytes;
    private final long storeId;

    SegmentDecoder(Path file, byte[] bytes, long storeId) {
        this.file = file;
        this.bytes = bytes;
        this.storeId = storeId;
    }

    static byte[] header(long storeId, long number) {
        ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES).putLong(MAGIC).putInt(Manifest.FORMAT);
        return out.putLong(storeId).putLong(number).array();
    }

    Result decode(long number, long firstSequence, Frame.Visitor visitor) {
        if (bytes.length < HEADER_BYTES
                || !Arrays.equals(bytes, 0, HEADER_BYTES, header(storeId, number), 0, HEADER_BYTES)) {
            throw Faults.damaged(file, "does not start as segment " + number + " of this store");
        }
        int at = HEADER_BYTES;
        long sequence = firstSequence;
        for (Frame frame = validFrameAt(at); frame != null; frame = validFrameAt(at)) {
            if (frame.sequence() != sequence) {
                throw Faults.damaged(
                        file,
                        "has write " + frame.sequence() + " at byte " + at + ", where write " + sequence + " is due");
            }
            if (!frame.visit(visitor)) {
                throw Faults.damaged(file, "has a malformed write at byte " + at);
            }
            at = (int) frame.end();
            sequence++;
        }
        int used = bytes.length;
        while (used > at && bytes[used - 1] == 0) {
            used--;
        }
        if (used > at && (frameFollows(at, used) || wasWrittenWhole(at, used, sequence))) {
            throw Faults.damaged(file, "fails its checksum at byte " + at);
        }
        return new Result(at, sequence, used > at);
    }

    private @Nullable Frame validFrameAt(int at) {
        if (bytes.length - at <= Frame.HEADER_BYTES || bytes[at] != Frame.MARK) {
            return null;
        }
        Frame frame = new Frame(bytes, at);
        return frame.hasValidHeader(storeId) && frame.hasValidBody() ? frame : null;
    }

    /** A frame is begun only when the one before it is complete. */
    private boolean frameFollows(int at, int used) {
        Frame bad = bytes.length - at > Frame.HEADER_BYTES ? new Frame(bytes, at) : null;
        if (bad != null && bad.hasValidHeader(storeId)) {
            return used > bad.end();
        }
        for (int later = at + 1; later < used; later++) {
            if (validFrameAt(later) != null) {
                return true;
            }
        }
        return false;
    }

    /** A write that was cut short lacks its end or a whole sector. One that has them all went bad afterwards. */
    private boolean wasWrittenWhole(int at, int used, long sequence) {
        if (used - at <= Frame.HEADER_BYTES) {
            return false;
        }
        Frame frame = new Frame(bytes, at);
        if (frame.hasValidHeader(storeId)) {
            return frame.end() == used && !hasBlankSector(at, used);
        }
        return (frame.end() == used || frame.sequence() == sequence) && !hasBlankSector(at, used);
    }

    private boolean hasBlankSector(int from, int to) {
        byte[] blank = new byte[SECTOR_BYTES];
        int start = from;
        while (start < to) {
            int length = Math.min(to - start, SECTOR_BYTES - start % SECTOR_BYTES);
            if (Arrays.equals(bytes, start, start + length, blank, 0, length)) {
                return true;
            }
            start += length;
        }
        return false;
    }
}
