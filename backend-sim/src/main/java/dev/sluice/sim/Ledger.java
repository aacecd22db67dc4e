package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Blocks, time and the adjudicator's records. Guarded by the {@link Node}'s lock. */
final class Ledger implements Rules.Context {
    /** A block that is not yet final, with what it takes to undo its one transaction. */
    private record Block(long number, ChannelId channel, ChainRecord before, List<Accounts.Change> changes) {}

    private final Clock clock;
    private final Scheme scheme;
    private final Accounts accounts;
    private final Map<Bytes, App<?>> apps = new HashMap<>();
    private final Map<ChannelId, ChainRecord> records = new HashMap<>();
    private final Deque<Block> unsettled = new ArrayDeque<>();
    private final Set<ChannelId> changed = new LinkedHashSet<>();
    private Duration skipped = Duration.ZERO;
    private long now;
    private long height;
    private long finalHeight;
    private int finalityDepth;
    private long transactions;

    Ledger(Clock clock, Scheme scheme, Accounts accounts) {
        this.clock = clock;
        this.scheme = scheme;
        this.accounts = accounts;
    }

    @Override
    public Scheme scheme() {
        return scheme;
    }

    /** The time as of the last {@link #readClock}, so that one transaction sees one time. */
    @Override
    public long now() {
        return now;
    }

    @Override
    public ChainRecord record(ChannelId id, Params params) {
        return latest(id).orElseGet(() -> ChainRecord.untouched(params));
    }

    @Override
    public boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover) {
        App<?> rule = apps.get(app);
        return rule != null && App.allowsEncoded(rule, from, to, mover);
    }

    void deploy(App<?> app) {
        Bytes id = Bytes.utf8(app.name());
        if (id.isEmpty() || id.size() > Limits.MAX_ID_BYTES) {
            throw new IllegalArgumentException("an app's name has 1 to 128 bytes");
        }
        apps.put(id, app);
    }

    List<String> appNames() {
        return apps.values().stream().map(App::name).toList();
    }

    /** Chain time never goes back, even if the clock does. */
    long readClock() {
        now = Math.max(now, clock.instant().plus(skipped).getEpochSecond());
        return now;
    }

    void skip(Duration duration) {
        if (duration.isNegative() || duration.toSeconds() > Limits.MAX_TIME - readClock()) {
            throw new IllegalArgumentException("chain time cannot move by " + duration);
        }
        skipped = skipped.plus(duration);
    }

    /** Puts the call into a block of its own, or throws {@link ChainException} and changes nothing. */
    void execute(Account sender, Call call) {
        readClock();
        Rules.Result result = Rules.apply(this, call);
        List<Accounts.Change> changes = new ArrayList<>();
        for (int index = 0; index < result.taken().size(); index++) {
            BigInteger taken = result.taken().get(index);
            if (taken.signum() > 0) {
                Bytes asset = call.params().assets().get(index);
                accounts.requireFunds(sender, asset, taken);
                changes.add(new Accounts.Change(sender, asset, taken.negate()));
            }
        }
        result.payouts().forEach(paid -> changes.add(new Accounts.Change(paid.account(), paid.asset(), paid.units())));
        changes.forEach(accounts::apply);
        unsettled.addLast(new Block(height + 1, result.id(), record(result.id(), call.params()), changes));
        records.put(result.id(), result.record());
        changed.add(result.id());
        transactions++;
        mine(1);
    }

    void mine(int blocks) {
        height += blocks;
        finalHeight = Math.max(finalHeight, height - finalityDepth);
        while (!unsettled.isEmpty() && unsettled.getFirst().number() <= finalHeight) {
            changed.add(unsettled.removeFirst().channel());
        }
    }

    void setFinalityDepth(int blocks) {
        finalityDepth = blocks;
        mine(0);
    }

    void takeBack(int blocks) {
        if (blocks > height - finalHeight) {
            throw new IllegalArgumentException("cannot take back " + blocks + " blocks: only " + (height - finalHeight)
                    + " are not final; see setFinalityDepth");
        }
        height -= blocks;
        while (!unsettled.isEmpty() && unsettled.getLast().number() > height) {
            Block block = unsettled.removeLast();
            block.changes().forEach(change -> accounts.apply(change.undone()));
            // The record stays even if it is now untouched: a client that reconnects must be told that it went back.
            records.put(block.channel(), block.before());
            changed.add(block.channel());
            transactions--;
        }
    }

    Optional<ChainRecord> latest(ChannelId id) {
        return Optional.ofNullable(records.get(id));
    }

    Optional<ChainRecord> settled(ChannelId id) {
        return unsettled.stream()
                .filter(block -> block.channel().equals(id))
                .findFirst()
                .map(Block::before)
                .or(() -> latest(id));
    }

    /** The channels of which either view has changed since the last call. */
    List<ChannelId> drainChanged() {
        List<ChannelId> ids = List.copyOf(changed);
        changed.clear();
        return ids;
    }

    long height() {
        return height;
    }

    long transactions() {
        return transactions;
    }
}
