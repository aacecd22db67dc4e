package dev.sluice.fabric.internal.contract;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.fabric.internal.common.FabricScheme;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The adjudicator, for one transaction. The time is the endorser's own, never the proposal's. It only decides whether
 * a call passes, so all endorsers that accept a call write the same.
 */
final class Channels implements Rules.Context {
    private final Invocation invocation;
    private final Scheme scheme;
    private final Map<Bytes, App<?>> apps;
    private final Instant now;
    private final Map<ChannelId, Optional<Entry>> read = new HashMap<>();

    Channels(Invocation invocation, Deployment deployment, Map<Bytes, App<?>> apps, Instant now) {
        this.invocation = invocation;
        this.scheme = new FabricScheme(deployment);
        this.apps = apps;
        this.now = now;
    }

    /** Returns the channel's new entry. */
    Bytes apply(Call call) {
        Rules.Result result = Rules.apply(this, call);
        Entry before = find(result.id()).orElseGet(() -> Entry.untouched(call.params()));
        Entry after = Periods.after(before, call, result.record());
        Tokens tokens = new Tokens(invocation);
        if (call instanceof Call.Deposit) {
            Account sender = invocation.sender();
            for (int asset = 0; asset < result.taken().size(); asset++) {
                tokens.debit(
                        call.params().assets().get(asset),
                        sender,
                        result.taken().get(asset));
            }
        }
        result.payouts().forEach(payout -> tokens.credit(payout.asset(), payout.account(), payout.units()));
        return save(result.id(), after);
    }

    /** Returns the channel's new entry. */
    Bytes start(ChannelId id, long start) {
        Entry before = find(id).orElseThrow(
                        () -> new ChainException(ChainException.Reason.WRONG_PHASE, "no dispute is registered"));
        return save(id, Periods.started(before, start, now));
    }

    Optional<Entry> find(ChannelId id) {
        return read.computeIfAbsent(id, unread -> invocation.get(key(id), Entry::read));
    }

    @Override
    public Scheme scheme() {
        return scheme;
    }

    @Override
    public long now() {
        return now.getEpochSecond();
    }

    @Override
    public long periodStart() {
        return Periods.NOT_YET;
    }

    @Override
    public ChainRecord record(ChannelId id, Params params) {
        return find(id).map(Entry::record).orElseGet(() -> ChainRecord.untouched(params));
    }

    @Override
    public boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover) {
        App<?> rule = apps.get(app);
        return rule != null && App.allowsEncoded(rule, from, to, mover);
    }

    /** The event's name is the id, because filtered blocks keep names and drop payloads. */
    private Bytes save(ChannelId id, Entry entry) {
        Bytes encoded = invocation.put(key(id), entry, Entry::write);
        invocation.stub().setEvent(id.toString(), encoded.toArray());
        return encoded;
    }

    private static String key(ChannelId id) {
        return "channel/" + id;
    }
}
