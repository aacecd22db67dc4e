package dev.sluice.core.internal.storage;

import dev.sluice.chain.Scheme;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Submissions;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Locks;
import dev.sluice.model.Peer;
import dev.sluice.model.SignedState;
import dev.sluice.model.Statement;
import dev.sluice.spi.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A client's records in its store, and what of them is known to be durable. */
public final class Shelf {
    public static final int FORMAT_VERSION = 1;

    private static final String OWNER = "owner";
    private static final String CHANNEL = "channel/";
    private static final String LOCKS = "locks/";
    private static final String CLOSED = "closed/";
    private static final String BUDGET = "budget/";
    private static final String GUARD = "guard/";
    private static final String PEER = "peer/";

    private final Store store;
    private final PaymentLog payments;
    private final boolean archivesLoans;
    private final Map<ChannelId, ChannelRecord> channels = new HashMap<>();
    private final Map<ChannelId, GuardRecord> guards = new HashMap<>();
    private Store.@Nullable Change unwrittenOwner;

    /** An intermediary keeps no trace of a closed channel, unless it has towers that may ask about it. */
    public Shelf(Store store, boolean archivesLoans) {
        this.store = store;
        this.payments = new PaymentLog(store);
        this.archivesLoans = archivesLoans;
    }

    /** Refuses a store of another format, account or adjudicator. A new one is marked with its first write. */
    public void claim(Account account, Scheme scheme) {
        // Signing bytes are bound to the chain and the adjudicator, so any of them tells those apart.
        Bytes adjudicator =
                scheme.digest(new ChannelId(Bytes.of(new byte[ChannelId.SIZE])), new Statement.Certificate());
        Optional<Bytes> owner = store.get(OWNER);
        if (owner.isEmpty()) {
            unwrittenOwner = new Store.Change(
                    OWNER,
                    new Encoder()
                            .number(FORMAT_VERSION)
                            .bytes(account.bytes())
                            .bytes(adjudicator)
                            .toBytes());
            return;
        }
        Records.decode(OWNER, owner.get(), in -> {
            long format = in.number();
            if (format != FORMAT_VERSION) {
                throw new StoreException(
                        StoreException.Reason.DAMAGED,
                        "the store's records have format " + format + ", and this release reads " + FORMAT_VERSION);
            }
            Account stored = ModelCodec.account(in);
            if (!stored.equals(account)) {
                throw new ConfigException("the store belongs to the account " + stored + ", not to " + account);
            }
            if (!in.bytes(Store.MAX_VALUE_BYTES).equals(adjudicator)) {
                throw new ConfigException("the store belongs to another chain or adjudicator");
            }
            return stored;
        });
    }

    public Batch load() {
        Batch stored = new Batch();
        Map<String, Locks> locks = new HashMap<>();
        store.scan(
                LOCKS,
                (key, value) ->
                        locks.put(key.substring(LOCKS.length()), Records.decode(key, value, ModelCodec::locks)));
        scan(
                CHANNEL,
                (key, in) -> ChannelCodec.read(in, locks.getOrDefault(key.substring(CHANNEL.length()), Locks.NONE)),
                channel -> stored.channels.put(channel.id, channel));
        scan(BUDGET, (key, in) -> BudgetCodec.read(in), budget -> stored.budgets.put(budget.name(), budget));
        scan(GUARD, (key, in) -> guard(in), guard -> stored.guards.put(guard.id(), guard));
        scan(
                PEER,
                (key, in) -> new Peer(ModelCodec.account(in), in.list(Peer.MAX_ADDRESSES, ChannelCodec::text)),
                peer -> stored.peers.put(peer.account(), peer));
        return stored;
    }

    /** The changes that make the batch durable. */
    public List<Store.Change> changes(Batch batch) {
        List<Store.Change> changes = new ArrayList<>();
        batch.channels.values().forEach(channel -> addChanges(channel, changes));
        batch.budgets
                .values()
                .forEach(budget -> changes.add(
                        Records.put(BUDGET + Records.keyOf(budget.name()).toHex(), budget, BudgetCodec::write)));
        for (GuardRecord guard : batch.guards.values()) {
            GuardRecord before = guards.get(guard.id());
            if (before == null || !before.evidence().equals(guard.evidence())) {
                changes.add(
                        guard.evidence().isEmpty()
                                ? new Store.Change(GUARD + guard.id(), null)
                                : Records.put(GUARD + guard.id(), guard, Shelf::write));
            }
        }
        batch.peers
                .values()
                .forEach(peer -> changes.add(Records.put(
                        PEER + peer.account().bytes().toHex(),
                        peer,
                        (out, value) -> out.bytes(value.account().bytes()).list(value.addresses(), Encoder::text))));
        for (Effect effect : batch.effects) {
            if (effect instanceof Effect.Paid paid && paid.ticket().paymentId() != null) {
                payments.add(paid, paid.ticket().paymentId(), changes);
            }
        }
        if (unwrittenOwner != null && !changes.isEmpty()) {
            changes.add(unwrittenOwner);
            unwrittenOwner = null;
        }
        return changes;
    }

    public void markDurable(ChannelRecord channel) {
        if (channel.closed) {
            channels.remove(channel.id);
        } else {
            channels.put(channel.id, channel);
        }
    }

    public void markDurable(GuardRecord guard) {
        if (guard.evidence().isEmpty()) {
            guards.remove(guard.id());
        } else {
            guards.put(guard.id(), guard);
        }
    }

    public @Nullable ChannelRecord durableChannel(ChannelId id) {
        return channels.get(id);
    }

    public @Nullable GuardRecord durableGuard(ChannelId id) {
        return guards.get(id);
    }

    public boolean holds(ChannelId id) {
        return channels.containsKey(id) || guards.containsKey(id);
    }

    /** A closed channel. Any thread may call this. */
    public Optional<ChannelRecord> archived(ChannelId id) {
        return store.get(CLOSED + id)
                .map(value -> Records.decode(CLOSED + id, value, in -> ChannelCodec.read(in, ModelCodec.locks(in))));
    }

    public PaymentLog payments() {
        return payments;
    }

    private void addChanges(ChannelRecord channel, List<Store.Change> changes) {
        ChannelRecord before = channels.get(channel.id);
        if (before != null && channel.isStoredAs(before)) {
            return;
        }
        Locks locks = channel.closed ? Locks.NONE : channel.state().locks();
        if (!locks.equals(before == null ? Locks.NONE : before.state().locks())) {
            changes.add(
                    locks.isEmpty()
                            ? new Store.Change(LOCKS + channel.id, null)
                            : Records.put(LOCKS + channel.id, locks, ModelCodec::write));
        }
        changes.add(
                channel.closed
                        ? new Store.Change(CHANNEL + channel.id, null)
                        : Records.put(CHANNEL + channel.id, channel, ChannelCodec::write));
        if (channel.closed && isWorthKeeping(channel)) {
            changes.add(Records.put(
                    CLOSED + channel.id,
                    channel,
                    (out, closed) ->
                            out.value(closed.state().locks(), ModelCodec::write).value(closed, ChannelCodec::write)));
        }
    }

    /** An offer that was accepted and never funded leaves nothing, or strangers could fill the disk. */
    private boolean isWorthKeeping(ChannelRecord closed) {
        boolean reachedChain = closed.live.view != null && closed.live.view.isConcluded();
        return (closed.isEnd() || archivesLoans) && (closed.opened || closed.member == 0 || reachedChain);
    }

    private <T> void scan(String prefix, BiFunction<String, Decoder, T> read, Consumer<T> visitor) {
        store.scan(prefix, (key, value) -> visitor.accept(Records.decode(key, value, in -> read.apply(key, in))));
    }

    private static void write(Encoder out, GuardRecord guard) {
        out.value(guard.id(), ModelCodec::write)
                .value(guard.params(), ModelCodec::write)
                .list(
                        guard.evidence().entrySet(),
                        (o, entry) ->
                                o.value(entry.getKey(), ModelCodec::write).value(entry.getValue(), ModelCodec::write));
    }

    private static GuardRecord guard(Decoder in) {
        GuardRecord guard =
                new GuardRecord(ModelCodec.channelId(in), ModelCodec.params(in), Map.of(), null, Submissions.NONE);
        Map<Account, SignedState> evidence = new HashMap<>();
        in.list(Integer.MAX_VALUE, i -> Map.entry(ModelCodec.account(i), ModelCodec.signedState(i)))
                .forEach(entry -> evidence.put(entry.getKey(), entry.getValue()));
        return guard.withEvidence(evidence);
    }
}
