package dev.sluice.mapdb;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import org.mapdb.DBException;

/** The errors of this store, each naming the file or folder. */
final class Faults {
    static final System.Logger LOG = System.getLogger("dev.sluice.mapdb");

    private Faults() {}

    static StoreException damaged(Path file, String what) {
        return new StoreException(Reason.DAMAGED, "the store is damaged: " + file + " " + what);
    }

    static StoreException unavailable(String action, Path folder, Throwable cause) {
        return cause instanceof StoreException known
                ? known
                : new StoreException(
                        Reason.UNAVAILABLE, "cannot " + action + " the store " + folder + ": " + cause, cause);
    }

    static StoreException closed(Path folder) {
        return new StoreException(Reason.UNAVAILABLE, "the store " + folder + " is closed");
    }

    /** For clearing up, where a failure loses nothing and must not hide an earlier one. */
    static void tidy(Closeable step) {
        try {
            step.close();
        } catch (IOException | DBException e) {
            LOG.log(Level.WARNING, "A store could not clear up: {0}", e.toString());
        }
    }
}
