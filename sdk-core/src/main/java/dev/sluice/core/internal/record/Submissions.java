package dev.sluice.core.internal.record;

import dev.sluice.chain.Call;
import java.util.HashMap;
import java.util.Map;

/** The kinds of call that are with the backend, and when a kind that has returned may be sent again. */
public record Submissions(Map<Class<? extends Call>, Long> blockedUntil) {
    public static final Submissions NONE = new Submissions(Map.of());

    public long blockedUntil(Class<? extends Call> kind) {
        return blockedUntil.getOrDefault(kind, 0L);
    }

    public boolean isUnderWay(Class<? extends Call> kind) {
        return blockedUntil(kind) == Long.MAX_VALUE;
    }

    /** A time of 0 lifts the block. */
    public Submissions block(Class<? extends Call> kind, long until) {
        Map<Class<? extends Call>, Long> copy = new HashMap<>(blockedUntil);
        copy.put(kind, until);
        copy.values().remove(0L);
        return copy.isEmpty() ? NONE : new Submissions(Map.copyOf(copy));
    }
}
