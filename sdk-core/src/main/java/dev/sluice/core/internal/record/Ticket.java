package dev.sluice.core.internal.record;

import dev.sluice.model.ChannelId;
import org.jspecify.annotations.Nullable;

/** Names a call, so that its result finds its caller. A payment with an id has the same ticket in every run. */
public record Ticket(
        long number, @Nullable ChannelId channel, @Nullable String paymentId) {
    /** For work that nobody waits for. */
    public static final Ticket NONE = numbered(0);

    public static Ticket numbered(long number) {
        return new Ticket(number, null, null);
    }

    public static Ticket named(ChannelId channel, String paymentId) {
        return new Ticket(0, channel, paymentId);
    }
}
