package dev.sluice.mapdb;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** What replaying the journal found. No data file is changed until all of them are known to be sound. */
record Recovery(Map<Long, Segment> segments, Journal.Head head, int position, long nextSequence) {
    static Recovery run(Folder folder, Options options, ManifestFile manifest, BiConsumer<String, Location> index)
            throws IOException {
        List<Path> leftovers = leftovers(folder, manifest.current());
        if (manifest.current().lastSegment() == 0) {
            Journal.nextSegment(folder, options, manifest.current()).close();
            manifest.update(listed -> listed.withLastSegment(1));
            leftovers.remove(folder.segment(1));
        }
        Manifest listed = manifest.current();
        Map<Long, Segment> segments = new TreeMap<>();
        try {
            for (long number = listed.firstSegment(); number <= listed.lastSegment(); number++) {
                segments.put(number, new Segment(folder, number));
            }
            Recovery recovery = replay(segments, listed, index);
            for (Path leftover : leftovers) {
                Files.delete(leftover);
            }
            return recovery;
        } catch (IOException | RuntimeException e) {
            segments.values().forEach(Segment::close);
            throw e;
        }
    }

    private static Recovery replay(Map<Long, Segment> segments, Manifest listed, BiConsumer<String, Location> index)
            throws IOException {
        Segment first = Objects.requireNonNull(segments.get(listed.firstSegment()));
        Journal.Head head = new Journal.Head(first, listed.firstSequence(), 0);
        int position = SegmentDecoder.HEADER_BYTES;
        long sequence = listed.firstSequence();
        long bytesBefore = 0;
        Segment torn = null;
        for (Segment segment : segments.values()) {
            byte[] bytes = segment.readAll();
            SegmentDecoder.Result found = new SegmentDecoder(segment.path(), bytes, listed.storeId())
                    .decode(segment.number(), sequence, Location.visitor(segment, 0, bytes, index));
            if (found.nextSequence() > sequence || found.torn()) {
                if (torn != null) {
                    throw Faults.damaged(torn.path(), "fails its checksum at byte " + position);
                }
                head = new Journal.Head(segment, sequence, bytesBefore);
                position = found.end();
                sequence = found.nextSequence();
                bytesBefore += position;
                torn = found.torn() ? segment : null;
            }
        }
        if (sequence <= listed.durableSequence()) {
            throw Faults.damaged(
                    head.segment().path(),
                    "ends the journal at write " + (sequence - 1) + " of " + listed.durableSequence());
        }
        if (torn != null) {
            Faults.LOG.log(Level.INFO, "Dropped an unfinished write from the end of {0}", torn.path());
            torn.truncate(position);
        }
        // The last owner may have died before flushing what this one is about to rely on.
        for (Segment segment : segments.values()) {
            segment.flush();
        }
        return new Recovery(segments, head, position, sequence);
    }

    /** The files that a crash left half made or not yet deleted. */
    private static List<Path> leftovers(Folder folder, Manifest listed) throws IOException {
        List<Path> leftovers = new ArrayList<>(folder.dataFiles());
        leftovers.remove(folder.checkpoint(listed.firstSegment()));
        for (long number = listed.firstSegment(); number <= listed.lastSegment(); number++) {
            leftovers.remove(folder.segment(number));
        }
        for (Path file : leftovers) {
            if (file.compareTo(folder.segment(listed.lastSegment())) > 0 && hasFrames(file)) {
                throw Faults.damaged(file, "has writes that are newer than the manifest");
            }
        }
        return leftovers;
    }

    private static boolean hasFrames(Path segment) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(segment.toFile(), "r")) {
            in.seek(SegmentDecoder.HEADER_BYTES);
            return (byte) in.read() == Frame.MARK;
        }
    }
}
