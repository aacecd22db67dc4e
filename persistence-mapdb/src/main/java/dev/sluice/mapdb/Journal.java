package dev.sluice.mapdb;

import dev.sluice.spi.Store.Change;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The durable point: numbered frames in a chain of segments. One thread at a time appends. */
final class Journal implements Closeable {
    private static final int MAX_OVERRUN_BYTES = 16 << 20;

    /**
     * The segment being written, before which a checkpoint can take over.
     *
     * @param bytesBefore the bytes written to earlier segments since the store was opened, or replayed then
     */
    record Head(Segment segment, long firstSequence, long bytesBefore) {}

    private final Folder folder;
    private final Options options;
    private final ManifestFile manifest;
    private final ConcurrentNavigableMap<Long, Segment> segments;
    private final Object preparing = new Object();
    private @Nullable Segment unlisted;
    private volatile Head head;
    private volatile long nextSequence;
    private int position;
    private boolean needsRepair;

    Journal(Folder folder, Options options, ManifestFile manifest, Recovery recovery) {
        this.folder = folder;
        this.options = options;
        this.manifest = manifest;
        this.segments = new ConcurrentSkipListMap<>(recovery.segments());
        this.head = recovery.head();
        this.position = recovery.position();
        this.nextSequence = recovery.nextSequence();
    }

    Head head() {
        return head;
    }

    /** Returns when the changes are durable, with the place of each. */
    Map<String, Location> append(List<Change> changes) throws IOException {
        if (needsRepair) {
            repair();
        }
        byte[] frame = Frame.encode(changes, nextSequence, manifest.current().storeId());
        Segment segment = segmentFor(frame.length);
        try {
            needsRepair = true;
            segment.write(position, frame);
            if (options.flush()) {
                segment.flush();
            }
            needsRepair = false;
        } catch (IOException e) {
            Faults.tidy(this::repair);
            throw e;
        }
        Map<String, Location> locations = new HashMap<>();
        int start = position;
        position += frame.length;
        nextSequence++;
        new Frame(frame, 0).visit(Location.visitor(segment, start, frame, locations::put));
        return locations;
    }

    /** Has a segment ready for when the head is full. */
    void prepareSpare() throws IOException {
        synchronized (preparing) {
            if (segments.lastKey() > head.segment().number()) {
                return;
            }
            if (unlisted == null) {
                unlisted = nextSegment(folder, options, manifest.current());
            }
            long number = unlisted.number();
            manifest.update(listed -> listed.withLastSegment(number));
            segments.put(number, unlisted);
            unlisted = null;
        }
    }

    static Segment nextSegment(Folder folder, Options options, Manifest listed) throws IOException {
        int size = options.segmentBytes(listed.checkpointBytes());
        return Segment.create(folder, listed.lastSegment() + 1, listed.storeId(), size, options.flush());
    }

    /** Makes every frame from this segment on durable in either mode, and returns the number of the last. */
    long flushFrom(long segment) throws IOException {
        long last = nextSequence - 1;
        if (!options.flush()) {
            for (Segment unflushed : segments.tailMap(segment).values()) {
                unflushed.flush();
            }
        }
        return last;
    }

    /** Hands over the segments that a checkpoint has replaced. */
    List<Segment> removeBefore(long segment) {
        Map<Long, Segment> replaced = segments.headMap(segment);
        List<Segment> removed = List.copyOf(replaced.values());
        replaced.clear();
        return removed;
    }

    /** Records where the journal ends, so that any later loss at its end is known to be damage. */
    void seal() throws IOException {
        if (needsRepair) {
            repair();
        }
        long last = flushFrom(0);
        if (last > manifest.current().durableSequence()) {
            manifest.update(listed -> listed.withDurable(last));
        }
    }

    @Override
    public void close() {
        segments.values().forEach(Segment::close);
        if (unlisted != null) {
            unlisted.close();
        }
    }

    /** Without a spare the head grows instead, which is slower than using one but faster than waiting for it. */
    private Segment segmentFor(int frameBytes) throws IOException {
        Segment segment = head.segment();
        long overrun = (long) position + frameBytes - segment.size();
        if (overrun <= 0 || position == SegmentDecoder.HEADER_BYTES) {
            return segment;
        }
        if (overrun > MAX_OVERRUN_BYTES) {
            prepareSpare();
        }
        Segment spare = segments.get(segment.number() + 1);
        if (spare == null) {
            return segment;
        }
        head = new Head(spare, nextSequence, head.bytesBefore() + position);
        position = SegmentDecoder.HEADER_BYTES;
        return spare;
    }

    /**
     * After a failed flush the kernel may call pages clean that never reached the disk, so flushing again proves
     * nothing. The doubtful frame is cut off instead, and nothing is appended until that cut is durable.
     */
    private void repair() throws IOException {
        head.segment().truncate(position);
        head.segment().flush();
        needsRepair = false;
    }
}
