package dev.sluice.core.internal.engine;

import dev.sluice.api.Offer;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Usage;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A call of the user's. Its result comes back as an effect with the call's ticket. */
public sealed interface Command {
    record Open(Offer offer, Bytes app) implements Command {}

    record AcceptOffer(Draft draft, @Nullable String budget) implements Command {}

    record RefuseOffer(Draft draft, String reason) implements Command {}

    record Grant(String name, Usage limit, long end) implements Command {}

    record Revoke(String name) implements Command {}

    /** A call on an existing channel. */
    sealed interface OnChannel extends Command {
        ChannelId channel();
    }

    record Update(ChannelId channel, Op op) implements OnChannel {}

    record TopUp(ChannelId channel, int asset, BigInteger units) implements OnChannel {}

    /** A null refusal agrees. */
    record Decide(
            ChannelId channel,
            Incoming proposal,
            int index,
            @Nullable String refusal) implements OnChannel {}

    record Expire(ChannelId channel, Set<Ticket> tickets) implements OnChannel {}

    record Close(ChannelId channel, boolean force) implements OnChannel {}
}
