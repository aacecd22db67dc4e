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

    /** Whether there is a channel that could come to a dispute. */
    boolean guardsChannels();

    /** Says that there is a new block worth reading. */
    void lookNow();
}
