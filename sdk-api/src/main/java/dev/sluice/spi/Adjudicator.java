package dev.sluice.spi;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.error.ChainException;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import java.util.concurrent.CompletableFuture;

/**
 * Sends calls to the chain's adjudicator and reports what it holds. The client derives all that it does on chain from
 * these reports, and repeats a call for as long as the reports show that it is needed. No method may block.
 */
public interface Adjudicator {
    /** Receives reports, one at a time and in order, from any thread. Its methods return at once. */
    interface Listener {
        /**
         * A watched channel's record: once after {@link #watch}, as soon as the backend has caught up with the chain,
         * and again whenever either view changes. A record reported late can cost a party its chance to refute.
         *
         * @param latest the record at the newest block, which a reorganisation may take back
         * @param settled the record at the newest block that is final. The client gives money away on the strength of
         *     this view, so it must never go back.
         */
        void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled);

        /**
         * Says that every change up to the newest block has been reported. Call it after each look at the chain, even
         * with no new block, at least four times in the shortest challenge period. Do not call it while the chain is
         * out of reach or the view lags: without it the client stops signing.
         *
         * @param chainTime Unix seconds, no later than the time that the next transaction will see
         */
        void onTime(long chainTime);

        /** Something that the user should act on, such as an account that could not pay for a dispute. */
        void onWarning(String message);
    }

    /** Starts to follow the chain. It is called once, after {@link #watch} for each restored channel. */
    void start(Listener listener);

    /**
     * Reports this channel until {@link #unwatch}. Its history may have begun long before, and the backend's stored
     * data may be old or gone. Watching an idle channel must cost no work per block.
     */
    void watch(ChannelId id, Params params);

    /** Stops reporting this channel, and drops what is stored for it. */
    void unwatch(ChannelId id);

    /**
     * Gets a call other than a deposit into a block. The future completes after the call's effect has been reported
     * as {@code latest}. It fails with a {@link ChainException}; any reason but {@code UNAVAILABLE} promises that this
     * attempt has had no effect and never will. It must do one or the other in the end.
     *
     * @param deadline the chain time by which the call must be in a block, or {@link Long#MAX_VALUE}
     */
    CompletableFuture<Void> submit(Call call, long deadline);
}
