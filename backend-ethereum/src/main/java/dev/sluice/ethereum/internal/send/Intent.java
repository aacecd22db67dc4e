package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Something to get done on chain, in one transaction or a few.
 *
 * @param key 32 bytes that are the same whenever the same thing is asked for, also after a restart
 * @param channel whose report must come before it counts as done
 * @param lanes intents that share a lane run one after the other
 * @param plan the next transaction, given the chain as it is; may throw {@link ChainException}
 */
public record Intent(Bytes key, @Nullable ChannelId channel, Set<Bytes> lanes, Function<Round, Step> plan) {
    /** One transaction. Unless it is the {@code last}, the plan is asked again once it is in a block. */
    public record Step(Message message, boolean last) {}

    public static Intent single(Bytes key, @Nullable ChannelId channel, Message message) {
        return new Intent(key, channel, Set.of(), round -> new Step(message, true));
    }
}
