package dev.sluice.core.internal.step;

import dev.sluice.chain.Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Signer;

/** The functions through which a step reaches beyond its records. */
public interface Oracle {
    Scheme scheme();

    Signer channelKey(Bytes seed);

    Bytes randomSeed();

    /** Whether this party once had the channel and has closed it. */
    boolean isArchived(ChannelId id);
}
