package dev.sluice.simulator;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A chain that runs the adjudication rules, with a delay before inclusion, late finality and reorganisations. */
final class Chain {
    static final int BLOCK_MILLIS = 2000;
    static final long CHALLENGE_SECONDS = 90;

    private static final int FINALITY_DEPTH = 3;

    private record Transaction(Account sender, Call call, long readyAt, Consumer<@Nullable ChainException> onMined) {}

    /** A holder is an account or a channel. */
    private record Holding(Object holder, Bytes asset) {}

    private record Block(
            long time,
            Map<ChannelId, ChainRecord> records,
            Map<Holding, BigInteger> holdings,
            List<Transaction> transactions) {}

    private final World world;
    private final Faults faults;
    private final Notary notary;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Transaction> pool = new ArrayList<>();
    private final List<Runnable> blockListeners = new ArrayList<>();
    private int finalBlock;
    private int disputes;

    Chain(World world, Faults faults, Notary notary) {
        this.world = world;
        this.faults = faults;
        this.notary = notary;
        blocks.add(new Block(world.now() / 1000, Map.of(), Map.of(), List.of()));
        world.after(BLOCK_MILLIS, this::mine);
    }

    void onBlock(Runnable listener) {
        blockListeners.add(listener);
    }

    void send(Account sender, Call call, int delayMillis, Consumer<@Nullable ChainException> onMined) {
        pool.add(new Transaction(sender, call, world.now() + delayMillis, onMined));
    }

    long time() {
        return head().time();
    }

    int disputeCount() {
        return disputes;
    }

    ChainRecord latest(ChannelId id, Params params) {
        return record(head().records(), id, params);
    }

    ChainRecord settled(ChannelId id, Params params) {
        return record(blocks.get(finalBlock).records(), id, params);
    }

    BigInteger balance(Account account, Asset asset) {
        return Books.STARTING_BALANCE.add(
                head().holdings().getOrDefault(new Holding(account, asset.id()), BigInteger.ZERO));
    }

    private Block head() {
        return blocks.get(blocks.size() - 1);
    }

    private void mine() {
        // One at a time, or a transaction could be kept out for longer than the guarantees allow.
        if (blocks.size() - 1 - finalBlock == FINALITY_DEPTH && world.chance(faults.reorganisation)) {
            reorganise();
        }
        List<Transaction> ready = pool.stream()
                .filter(transaction -> transaction.readyAt() <= world.now())
                .toList();
        pool.removeIf(transaction -> transaction.readyAt() <= world.now());
        Block block = ready.isEmpty()
                ? new Block(world.now() / 1000, head().records(), head().holdings(), List.of())
                : new Block(
                        world.now() / 1000,
                        new HashMap<>(head().records()),
                        new HashMap<>(head().holdings()),
                        new ArrayList<>());
        blocks.add(block);
        ready.forEach(transaction -> execute(block, transaction));
        finalBlock = Math.max(finalBlock, blocks.size() - 1 - FINALITY_DEPTH);
        blockListeners.forEach(Runnable::run);
        world.after(BLOCK_MILLIS, this::mine);
    }

    private void reorganise() {
        int depth = 1 + world.below(FINALITY_DEPTH);
        world.log(() -> "chain drops " + depth + " blocks");
        for (int i = 0; i < depth; i++) {
            for (Transaction undone : blocks.remove(blocks.size() - 1).transactions()) {
                if (world.chance(0.5)) {
                    send(undone.sender(), undone.call(), world.below(2 * BLOCK_MILLIS), failure -> {});
                }
            }
        }
    }

    private void execute(Block block, Transaction transaction) {
        Call call = transaction.call();
        Rules.Result result;
        try {
            result = Rules.apply(context(block), call);
        } catch (ChainException e) {
            world.log(() -> "chain refuses " + call.getClass().getSimpleName() + " of "
                    + Party.name(transaction.sender()) + ": " + e.getMessage());
            transaction.onMined().accept(e);
            return;
        }
        world.log(() -> "chain takes " + call.getClass().getSimpleName() + " of " + Party.name(transaction.sender())
                + " for " + Wiretap.name(result.id()) + " at v"
                + result.record().state().version());
        disputes += call instanceof Call.Register ? 1 : 0;
        block.records().put(result.id(), result.record());
        for (int asset = 0; asset < result.taken().size(); asset++) {
            move(
                    block,
                    call.params().assets().get(asset),
                    transaction.sender(),
                    result.id(),
                    result.taken().get(asset));
        }
        for (Rules.Payout payout : result.payouts()) {
            BigInteger left = move(block, payout.asset(), result.id(), payout.account(), payout.units());
            world.require(
                    left.signum() >= 0,
                    () -> "channel " + Wiretap.name(result.id()) + " has paid out more than was deposited into it");
        }
        block.transactions().add(transaction);
        transaction.onMined().accept(null);
    }

    private static BigInteger move(Block block, Bytes asset, Object from, Object to, BigInteger units) {
        block.holdings().merge(new Holding(to, asset), units, BigInteger::add);
        return block.holdings().merge(new Holding(from, asset), units.negate(), BigInteger::add);
    }

    private static ChainRecord record(Map<ChannelId, ChainRecord> records, ChannelId id, Params params) {
        ChainRecord record = records.get(id);
        return record != null ? record : ChainRecord.untouched(params);
    }

    private Rules.Context context(Block block) {
        return new Rules.Context() {
            @Override
            public Scheme scheme() {
                return notary;
            }

            @Override
            public long now() {
                return block.time();
            }

            @Override
            public ChainRecord record(ChannelId id, Params params) {
                return Chain.record(block.records(), id, params);
            }

            @Override
            public boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover) {
                return App.allowsEncoded(Game.APP, from, to, mover);
            }
        };
    }
}
