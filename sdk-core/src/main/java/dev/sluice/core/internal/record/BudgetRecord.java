package dev.sluice.core.internal.record;

import dev.sluice.model.ChannelId;
import java.util.List;

/**
 * A budget.
 *
 * @param end the local time at which it ends, or {@link Long#MAX_VALUE}
 * @param settled what changed hands in its closed channels
 * @param channels its channels that are not closed
 */
public record BudgetRecord(
        String name, Usage limit, long end, boolean revoked, Usage settled, List<ChannelId> channels) {
    public boolean isActive(long now) {
        return !revoked && now < end;
    }

    public BudgetRecord with(Usage nextSettled, List<ChannelId> nextChannels) {
        return new BudgetRecord(name, limit, end, revoked, nextSettled, List.copyOf(nextChannels));
    }
}
