package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.Storage;
import java.util.Locale;

/** A way of paying, and how many times go-perun's rate it aims for. */
public enum Case {
    SINGLE_BUFFERED(1, 1, Storage.BUFFERED, 4),
    SINGLE_FSYNC(1, 1, Storage.FLUSHED, 1.2),
    CHANNELS64_FSYNC(64, 1, Storage.FLUSHED, 3),
    PIPELINED_FSYNC(1, 1024, Storage.FLUSHED, 200);

    final int channels;
    final int inFlight;
    final Storage storage;
    final double target;

    Case(int channels, int inFlight, Storage storage, double target) {
        this.channels = channels;
        this.inFlight = inFlight;
        this.storage = storage;
        this.target = target;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
