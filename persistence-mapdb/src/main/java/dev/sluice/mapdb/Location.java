package dev.sluice.mapdb;

import java.io.IOException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the journal has a key's newest value. The values themselves stay off the heap.
 *
 * @param length {@link Frame#DELETED} if the key was deleted
 */
record Location(Segment segment, int offset, int length, int checksum) {
    /** Tells {@code sink} where each change is, given that {@code bytes} are at {@code base} in the segment. */
    static Frame.Visitor visitor(Segment segment, int base, byte[] bytes, BiConsumer<String, Location> sink) {
        return (key, offset, length) -> sink.accept(
                key, new Location(segment, base + offset, length, Checksums.of(bytes, offset, Math.max(0, length))));
    }

    byte @Nullable [] read() throws IOException {
        if (length == Frame.DELETED) {
            return null;
        }
        byte[] value = segment.read(offset, length);
        if (Checksums.of(value, 0, length) != checksum) {
            throw Faults.damaged(segment.path(), "fails its checksum at byte " + offset);
        }
        return value;
    }
}
