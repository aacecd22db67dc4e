package dev.sluice.mapdb;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.SecureRandom;

/**
 * Which files make up the store, so that a missing one is noticed.
 *
 * @param storeId a random number that ties the journal to this store
 * @param firstSequence the number of the first frame in the first segment
 * @param durableSequence the journal reaches at least this frame; losing one up to here is never a torn tail
 * @param checkpointBytes 0 if there is no checkpoint yet
 */
record Manifest(
        long storeId,
        long firstSegment,
        long lastSegment,
        long firstSequence,
        long durableSequence,
        long checkpointBytes,
        int checkpointChecksum) {
    static final int FORMAT = 1;
    static final int BYTES = 68;
    private static final long MAGIC = 0x536c756963654d46L; // "SluiceMF"

    static Manifest empty() {
        return new Manifest(new SecureRandom().nextLong(), 1, 0, 1, 0, 0, 0);
    }

    static Manifest decode(byte[] bytes, Path file) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < Long.BYTES + Integer.BYTES || in.getLong() != MAGIC) {
            throw Faults.damaged(file, "is not the manifest of a Sluice store");
        }
        int format = in.getInt();
        if (format != FORMAT) {
            throw new StoreException(
                    Reason.DAMAGED, file + " has format " + format + ", and this release reads only format " + FORMAT);
        }
        if (bytes.length != BYTES || in.getInt(BYTES - 4) != Checksums.of(bytes, 0, BYTES - 4)) {
            throw Faults.damaged(file, "fails its checksum");
        }
        return new Manifest(
                in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getInt());
    }

    byte[] encode() {
        ByteBuffer out =
                ByteBuffer.allocate(BYTES).putLong(MAGIC).putInt(FORMAT).putLong(storeId);
        out.putLong(firstSegment).putLong(lastSegment).putLong(firstSequence).putLong(durableSequence);
        out.putLong(checkpointBytes).putInt(checkpointChecksum);
        return out.putInt(Checksums.of(out.array(), 0, BYTES - 4)).array();
    }

    Manifest withLastSegment(long number) {
        return new Manifest(
                storeId, firstSegment, number, firstSequence, durableSequence, checkpointBytes, checkpointChecksum);
    }

    Manifest withDurable(long sequence) {
        return new Manifest(
                storeId, firstSegment, lastSegment, firstSequence, sequence, checkpointBytes, checkpointChecksum);
    }

    Manifest withCheckpoint(long segment, long sequence, long bytes, int checksum) {
        return new Manifest(storeId, segment, lastSegment, sequence, durableSequence, bytes, checksum);
    }
}
