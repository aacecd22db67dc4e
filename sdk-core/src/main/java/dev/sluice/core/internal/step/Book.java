package dev.sluice.core.internal.step;

import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Tally;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A client's records, with the indexes that keep a step's cost independent of their number. Steps only read it. */
public final class Book {
    final Map<ChannelId, ChannelRecord> channels = new LinkedHashMap<>();
    final Map<Bytes, Negotiation> offers = new LinkedHashMap<>();
    final Map<String, BudgetRecord> budgets = new HashMap<>();
    final Map<ChannelId, GuardRecord> guards = new LinkedHashMap<>();

    private final Map<Account, Set<ChannelId>> byContact = new HashMap<>();
    private final Map<Account, Set<ChannelId>> byTowerClient = new HashMap<>();
    private final Map<ChannelId, Account> unfundedFrom = new HashMap<>();
    private final Map<Account, Tally> lent = new HashMap<>();
    private final Map<Account, Long> connections = new HashMap<>();
    private final Map<Account, Boolean> towerClients = new HashMap<>();
    private long connectionCount;
    private long chainTime;
    private long chainSeenAt = Long.MIN_VALUE / 2;

    public @Nullable ChannelRecord channel(ChannelId id) {
        return channels.get(id);
    }

    public Collection<ChannelRecord> channels() {
        return Collections.unmodifiableCollection(channels.values());
    }

    public @Nullable GuardRecord guard(ChannelId id) {
        return guards.get(id);
    }

    public @Nullable BudgetRecord budget(String name) {
        return budgets.get(name);
    }

    public int budgetCount() {
        return budgets.size();
    }

    public Collection<Negotiation> offers() {
        return Collections.unmodifiableCollection(offers.values());
    }

    public Set<ChannelId> channelsWith(Account contact) {
        return byContact.getOrDefault(contact, Set.of());
    }

    public Set<ChannelId> guardedFor(Account client) {
        return byTowerClient.getOrDefault(client, Set.of());
    }

    /** The opener of each channel that this party has accepted and that is not yet funded. */
    public Collection<Account> unfundedOpeners() {
        return unfundedFrom.values();
    }

    /** This party's own money in others' channels, on its ledgers with this peer. */
    public Tally lentTowards(Account peer) {
        return lent.getOrDefault(peer, Tally.EMPTY);
    }

    /** A number that differs for each connection, or 0 if there is none. */
    public long connection(Account peer) {
        return connections.getOrDefault(peer, 0L);
    }

    /** Whether the operator lets this connected peer use the tower; null until it has been asked. */
    public @Nullable Boolean towerAllows(Account peer) {
        return towerClients.get(peer);
    }

    public long chainTime() {
        return chainTime;
    }

    long chainSeenAt() {
        return chainSeenAt;
    }

    public void connected(Account peer) {
        connections.put(peer, ++connectionCount);
    }

    public void disconnected(Account peer) {
        connections.remove(peer);
        towerClients.remove(peer);
    }

    public void setTowerAllows(Account peer, boolean allowed) {
        if (connection(peer) != 0) {
            towerClients.put(peer, allowed);
        }
    }

    public void sawChain(long time, long now) {
        chainTime = time;
        chainSeenAt = now;
    }

    void put(ChannelRecord channel) {
        ChannelRecord before = channel.closed ? channels.remove(channel.id) : channels.put(channel.id, channel);
        if ((before == null) != channel.closed) {
            channel.contacts().forEach(contact -> index(byContact, contact, channel.id, !channel.closed));
            if (!channel.isEnd()) {
                countLoan(channel, BigInteger.valueOf(channel.closed ? -1 : 1));
            }
        }
        if (channel.member == 1 && !channel.opened && !channel.closed) {
            unfundedFrom.put(channel.id, channel.peer());
        } else if (before != null && !before.opened) {
            unfundedFrom.remove(channel.id);
        }
    }

    void put(GuardRecord guard) {
        GuardRecord before = guard.evidence().isEmpty() ? guards.remove(guard.id()) : guards.put(guard.id(), guard);
        if (before != null) {
            before.evidence().keySet().forEach(client -> index(byTowerClient, client, guard.id(), false));
        }
        guard.evidence().keySet().forEach(client -> index(byTowerClient, client, guard.id(), true));
    }

    /** Towards end 0 an intermediary stands in for end 1, and the other way round. */
    private void countLoan(ChannelRecord child, BigInteger sign) {
        for (int side = 0; side < 2; side++) {
            Account neighbour = child.sides().get(side).neighbour();
            List<BigInteger> share = child.params.opening().ofEnd(1 - side).stream()
                    .map(sign::multiply)
                    .toList();
            lent.put(neighbour, lentTowards(neighbour).plus(child.params.assets(), share));
        }
    }

    private static void index(Map<Account, Set<ChannelId>> index, Account account, ChannelId id, boolean present) {
        Set<ChannelId> ids = index.computeIfAbsent(account, key -> new LinkedHashSet<>());
        if (present) {
            ids.add(id);
        } else {
            ids.remove(id);
            if (ids.isEmpty()) {
                index.remove(account);
            }
        }
    }
}
