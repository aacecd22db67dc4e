package dev.sluice.core.internal.step;

import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What steps have produced since the last write: the newest version of each record, and the effects in order. */
public final class Batch {
    public final Map<ChannelId, ChannelRecord> channels = new LinkedHashMap<>();
    public final Map<String, BudgetRecord> budgets = new LinkedHashMap<>();
    /** A guard with no evidence has been dropped. */
    public final Map<ChannelId, GuardRecord> guards = new LinkedHashMap<>();

    public final Map<Account, Peer> peers = new LinkedHashMap<>();
    public final List<Effect> effects = new ArrayList<>();

    public boolean isEmpty() {
        return channels.isEmpty() && budgets.isEmpty() && guards.isEmpty() && peers.isEmpty() && effects.isEmpty();
    }
}
