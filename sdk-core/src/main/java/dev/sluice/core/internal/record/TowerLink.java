package dev.sluice.core.internal.record;

import dev.sluice.model.Limits;
import dev.sluice.model.State;

/**
 * What one tower has been sent and has confirmed on one connection, as {@link #rank ranks}, or -1 for nothing.
 *
 * @param refused whether it has turned this channel down
 */
public record TowerLink(long connection, long sent, long confirmed, boolean refused) {
    /** Orders evidence: a final state outranks all others, since it overrides them on chain. */
    public static long rank(State state) {
        return state.stage() == State.Stage.FINAL ? Limits.MAX_VERSION + 1 + state.version() : state.version();
    }

    public long confirmedVersion() {
        return confirmed & Limits.MAX_VERSION;
    }
}
