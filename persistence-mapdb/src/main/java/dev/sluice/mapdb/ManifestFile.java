package dev.sluice.mapdb;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.UnaryOperator;

/** The manifest on disk, replaced by renaming. A file is durable before it is listed, and listed before it is used. */
final class ManifestFile {
    private final Folder folder;
    private final Path file;
    private volatile Manifest current;

    ManifestFile(Folder folder) throws IOException {
        this.folder = folder;
        this.file = folder.path().resolve("manifest");
        if (Files.exists(file)) {
            try (InputStream in = new FileInputStream(file.toFile())) {
                current = Manifest.decode(in.readNBytes(Manifest.BYTES + 1), file);
            }
            // The last owner may have died between renaming and flushing.
            folder.flushNames();
        } else if (folder.dataFiles().isEmpty()) {
            current = Manifest.empty();
            write(current);
        } else {
            throw Faults.damaged(file, "is missing");
        }
    }

    Manifest current() {
        return current;
    }

    /** After a failure either manifest may be the one on disk, so the files of both must stay. */
    synchronized void update(UnaryOperator<Manifest> change) throws IOException {
        Manifest next = change.apply(current);
        write(next);
        current = next;
    }

    private void write(Manifest manifest) throws IOException {
        Path draft = folder.path().resolve("manifest.new");
        folder.createAnew(draft);
        try (RandomAccessFile out = new RandomAccessFile(draft.toFile(), "rw")) {
            out.write(manifest.encode());
        }
        folder.flush(draft);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        folder.flushNames();
    }
}
