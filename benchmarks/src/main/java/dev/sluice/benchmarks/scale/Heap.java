package dev.sluice.benchmarks.scale;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.ref.Reference;

/** The heap that is in use after a full collection. */
final class Heap {
    private static final int COLLECTIONS = 3;

    private Heap() {}

    /** The least of a few readings: what one collection hands to cleaners goes only in the next. */
    static long liveBytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        long least = Long.MAX_VALUE;
        for (int i = 0; i < COLLECTIONS; i++) {
            memory.gc();
            least = Math.min(least, memory.getHeapMemoryUsage().getUsed());
        }
        return least;
    }

    static boolean isCollected(Reference<?> reference) {
        System.gc();
        return reference.refersTo(null);
    }
}
