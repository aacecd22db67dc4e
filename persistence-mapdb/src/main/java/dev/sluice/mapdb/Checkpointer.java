package dev.sluice.mapdb;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Folds full journal segments into a new checkpoint. The old files go only when the manifest names the new one. */
final class Checkpointer implements Closeable {
    private record Draft(Checkpoint checkpoint, Journal.Head head) {}

    private final Folder folder;
    private final Options options;
    private final ManifestFile manifest;
    private final Journal journal;
    private final Contents contents;
    private long coveredBytes;
    private @Nullable Draft draft;

    Checkpointer(Folder folder, Options options, ManifestFile manifest, Journal journal, Contents contents) {
        this.folder = folder;
        this.options = options;
        this.manifest = manifest;
        this.journal = journal;
        this.contents = contents;
    }

    void runIfDue(BooleanSupplier cancelled) throws IOException {
        // A draft that could not be listed is kept, not written again: the manifest on disk may already name it.
        if (draft == null) {
            Journal.Head head = journal.head();
            long due = options.journalBytesPerCheckpoint(manifest.current().checkpointBytes());
            if (head.bytesBefore() - coveredBytes < due) {
                return;
            }
            try {
                draft = new Draft(write(head, cancelled), head);
            } catch (CancellationException closing) {
                return;
            }
        }
        Checkpoint checkpoint = draft.checkpoint();
        Journal.Head head = draft.head();
        long segment = head.segment().number();
        // The checkpoint may hold parts of later writes, so the journal must never again end before those.
        long durable = journal.flushFrom(segment);
        manifest.update(listed -> listed.withDurable(durable)
                .withCheckpoint(segment, head.firstSequence(), checkpoint.bytes(), checkpoint.checksum()));
        draft = null;
        coveredBytes = head.bytesBefore();
        contents.replace(checkpoint, journal.removeBefore(segment));
    }

    @Override
    public void close() {
        if (draft != null) {
            draft.checkpoint().close();
        }
    }

    private Checkpoint write(Journal.Head head, BooleanSupplier cancelled) throws IOException {
        return Checkpoint.write(
                folder,
                folder.checkpoint(head.segment().number()),
                sink -> contents.copy((key, value) -> {
                    if (cancelled.getAsBoolean()) {
                        throw new CancellationException();
                    }
                    sink.accept(key, value);
                }));
    }
}
