package dev.sluice.mapdb;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mapdb.DBException;

/** Ties the parts together: a write goes to the journal, then to the index, and only then completes. */
final class MapDbStore implements Store {
    private final Path folder;
    private final boolean flush;
    private final FolderLock lock;
    private final Journal journal;
    private final Contents contents;
    private final Checkpointer checkpointer;
    private final WriteQueue queue = new WriteQueue(this::commit);
    private final Worker writer;
    private final Worker spares;
    private final Worker checkpoints;
    private final Object admission = new Object();
    private final AtomicBoolean released = new AtomicBoolean();
    private volatile boolean closed;
    private volatile @Nullable StoreException fatal;

    private MapDbStore(Options options, Folder files, FolderLock lock) throws IOException {
        this.folder = files.path();
        this.flush = options.flush();
        this.lock = lock;
        ManifestFile manifest = new ManifestFile(files);
        Manifest listed = manifest.current();
        this.contents = new Contents(
                listed.checkpointBytes() == 0
                        ? null
                        : new Checkpoint(
                                files.checkpoint(listed.firstSegment()),
                                listed.checkpointBytes(),
                                listed.checkpointChecksum()));
        try {
            this.journal =
                    new Journal(files, options, manifest, Recovery.run(files, options, manifest, contents::replayed));
        } catch (IOException | RuntimeException e) {
            contents.close();
            throw e;
        }
        this.checkpointer = new Checkpointer(files, options, manifest, journal, contents);
        this.writer = new Worker("writer", folder, queue::drain);
        this.spares = new Worker("journal", folder, () -> maintain(journal::prepareSpare));
        this.checkpoints = new Worker("checkpoint", folder, () -> maintain(() -> checkpointer.runIfDue(() -> closed)));
    }

    static MapDbStore open(Options options, Folder.Flusher flusher) {
        Folder files = new Folder(options.folder(), flusher);
        FolderLock lock = null;
        try {
            files.create();
            lock = FolderLock.take(files);
            MapDbStore store = new MapDbStore(options, files, lock);
            lock = null;
            store.spares.start();
            store.checkpoints.start();
            if (store.flush) {
                store.writer.start();
            }
            return store;
        } catch (IOException | DBException e) {
            throw Faults.unavailable("open", files.path(), e);
        } finally {
            if (lock != null) {
                lock.close();
            }
        }
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        try {
            CompletableFuture<Void> done;
            synchronized (admission) {
                requireOpen();
                if (!flush) {
                    return commitNow(changes);
                }
                done = queue.add(changes);
            }
            writer.wake();
            return done;
        } catch (StoreException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public Optional<Bytes> get(String key) {
        requireOpen();
        try {
            return Optional.ofNullable(contents.get(key)).map(Bytes::of);
        } catch (IOException e) {
            throw Faults.unavailable("read", folder, e);
        }
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        requireOpen();
        try {
            contents.scan(prefix, (key, value) -> visitor.accept(key, Bytes.of(value)));
        } catch (IOException e) {
            throw Faults.unavailable("read", folder, e);
        }
    }

    @Override
    public void close() {
        synchronized (admission) {
            closed = true;
        }
        writer.stop();
        if (released.getAndSet(true)) {
            return;
        }
        queue.drain();
        spares.stop();
        checkpoints.stop();
        Faults.tidy(() -> maintain(journal::seal));
        checkpointer.close();
        contents.close();
        journal.close();
        lock.close();
    }

    private CompletableFuture<Void> commitNow(List<Change> changes) {
        if (Frame.sizeOf(changes) > WriteQueue.MAX_WAITING_BYTES) {
            throw new StoreException(Reason.UNAVAILABLE, "a write has at most 256 MiB");
        }
        commit(changes);
        return CompletableFuture.completedFuture(null);
    }

    private void commit(List<Change> changes) {
        try {
            if (changes.isEmpty()) {
                checkLock();
            }
            StoreException failure = fatal;
            if (failure != null) {
                throw failure;
            }
            if (!changes.isEmpty()) {
                Journal.Head head = journal.head();
                contents.apply(journal.append(changes));
                if (journal.head() != head) {
                    spares.wake();
                    checkpoints.wake();
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw Faults.unavailable("write", folder, e);
        }
    }

    /** Changes the set of files, unless they are damaged or no longer ours. Damage found here stops all writing. */
    private void maintain(Worker.Job job) throws IOException {
        checkLock();
        try {
            if (fatal == null) {
                job.run();
            }
        } catch (StoreException damage) {
            Faults.LOG.log(Level.ERROR, damage.getMessage());
            fatal = damage;
        }
    }

    private void checkLock() throws IOException {
        if (!lock.isHeld()) {
            fatal = new StoreException(
                    Reason.FENCED,
                    "the lock file of the store " + folder + " was removed, so another client may own it");
        }
    }

    private void requireOpen() {
        if (closed) {
            throw Faults.closed(folder);
        }
    }
}
