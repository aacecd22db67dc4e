package dev.sluice.core.internal.record;

import dev.sluice.chain.ChainRecord;

/** The chain's record at its newest block, to react to, and at its newest final block, to rely on. */
public record ChainView(ChainRecord latest, ChainRecord settled) {
    public boolean isUndisputed() {
        return latest.phase() == ChainRecord.Phase.OPEN;
    }

    public boolean isConcluded() {
        return settled.phase() == ChainRecord.Phase.CONCLUDED;
    }
}
