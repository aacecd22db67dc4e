package dev.sluice.ethereum.internal.follow;

import dev.sluice.chain.ChainRecord;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Adjudicator;
import java.lang.System.Logger.Level;

/** Keeps a listener that throws at one report from losing the others. */
record GuardedListener(Adjudicator.Listener listener) implements Adjudicator.Listener {
    private static final System.Logger LOG = System.getLogger(GuardedListener.class.getName());

    @Override
    public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {
        guard(() -> listener.onRecord(id, latest, settled));
    }

    @Override
    public void onTime(long chainTime) {
        guard(() -> listener.onTime(chainTime));
    }

    @Override
    public void onWarning(String message) {
        guard(() -> listener.onWarning(message));
    }

    private static void guard(Runnable report) {
        try {
            report.run();
        } catch (RuntimeException e) {
            LOG.log(Level.ERROR, "the listener of the chain failed", e);
        }
    }
}
