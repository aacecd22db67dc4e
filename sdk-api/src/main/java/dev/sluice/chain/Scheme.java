package dev.sluice.chain;

import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Statement;

/**
 * A backend's ids, signing bytes and signatures, bound to one adjudicator on one chain. Methods are pure, quick and
 * safe to call from any thread.
 */
public interface Scheme {
    /**
     * The channel's id: a collision-resistant hash of all of the params, the chain and the adjudicator.
     *
     * @throws IllegalArgumentException if the adjudicator would not take these params, as when a key is not on the
     *     curve. Money put into such a channel could not come out again.
     */
    ChannelId channelId(Params params);

    /** The bytes to sign. They must differ for every channel, every kind of statement and every field in it. */
    Bytes digest(ChannelId channel, Statement statement);

    /**
     * Whether the adjudicator would accept this signature. Accepting one that it would not, such as a malleated one,
     * leaves a party with a state that it cannot enforce. Returns false for malformed input, and never throws.
     */
    boolean verify(Bytes key, Bytes digest, Bytes signature);
}
