package dev.sluice.core.internal.shell;

import dev.sluice.model.Bytes;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** All that a client takes from its machine. A simulation supplies its own, and so runs the real client from a seed. */
public interface Scheduler {
    /** Unix milliseconds. It never goes back. */
    long now();

    /** 32 bytes that nobody can predict. */
    Bytes randomSeed();

    /** Runs the task on the protocol thread, in order. Returns false if that has stopped. */
    boolean execute(Runnable task);

    /** Runs the user's code, which may block or throw, away from the protocol thread. */
    void callback(Runnable task);

    /**
     * Starts the protocol thread. It runs {@code turn} after any tasks, and at the time that {@code turn} last returned.
     * What either throws goes to {@code onCrash}.
     */
    void start(LongSupplier turn, Consumer<Throwable> onCrash);

    /** Runs the tasks that were accepted, then {@code last}, and returns when the protocol thread has ended. */
    void stop(Runnable last);
}
