package dev.sluice.ethereum.internal.send;

import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.model.ChannelId;
import org.jspecify.annotations.Nullable;

/** What the sender needs to know from whoever follows the chain. */
public interface Observer {
    /** The newest block that is known to be final, or -1. */
    long finalBlock();

    /** Whether the client has been told of all that this transaction did to the channel. */
    boolean hasReported(@Nullable ChannelId channel, Receipt receipt);

    /** The most gas that a watched channel's dispute could demand, or 0 if none is watched. */
    long disputeGas();

    /** Says that there is a new block worth reading. */
    void lookNow();
}
