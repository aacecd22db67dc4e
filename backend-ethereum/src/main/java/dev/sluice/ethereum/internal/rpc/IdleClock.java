package dev.sluice.ethereum.internal.rpc;

import java.time.Duration;

/** A development chain makes no block unless asked, yet its clock runs. Only its pending block shows that time. */
public final class IdleClock {
    /** The time is in whole seconds, and a node builds a whole block for each question. */
    private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

    private final boolean development;
    private long askedAt = System.nanoTime() - INTERVAL_NANOS;
    private long time;

    public IdleClock(boolean development) {
        this.development = development;
    }

    /** A time that no block made from now on can precede; 0 on a chain that makes blocks by itself. */
    public long read(Node node) {
        if (development && System.nanoTime() - askedAt >= INTERVAL_NANOS) {
            time = node.pendingTime();
            askedAt = System.nanoTime();
        }
        return time;
    }
}
