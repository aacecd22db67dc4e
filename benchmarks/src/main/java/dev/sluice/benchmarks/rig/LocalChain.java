package dev.sluice.benchmarks.rig;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Runs the adjudication rules with Ethereum's ids and signatures, on one thread. Every call is final at once. */
final class LocalChain implements Rules.Context, AutoCloseable {
    static final long ID = 1337;
    static final Bytes ADJUDICATOR = Bytes.fromHex("0x" + "ad".repeat(20));
    static final Asset COIN = new Asset(EthereumScheme.NATIVE_ASSET, "ETH", 18);

    private static final BigInteger ENDOWMENT = BigInteger.ONE.shiftLeft(100);

    private final Scheme scheme = new EthereumScheme(ID, ADJUDICATOR);
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "benchmark-chain"));
    private final Set<LocalAdjudicator> followers = new LinkedHashSet<>();
    private final Map<Account, BigInteger> gains = new ConcurrentHashMap<>();
    /** Encoded, so that a client pays for its own copy of a record, as it does on a real chain. */
    private final Map<ChannelId, Bytes> records = new HashMap<>();

    LocalChain() {
        thread.scheduleAtFixedRate(() -> followers.forEach(LocalAdjudicator::reportTime), 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public Scheme scheme() {
        return scheme;
    }

    @Override
    public long now() {
        return Instant.now().getEpochSecond();
    }

    @Override
    public ChainRecord record(ChannelId id, Params params) {
        Bytes stored = records.get(id);
        return stored == null ? ChainRecord.untouched(params) : Decoder.decode(stored, ChainCodec::record);
    }

    @Override
    public boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover) {
        return false;
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    CompletableFuture<Void> run(Runnable task) {
        return CompletableFuture.runAsync(task, thread);
    }

    /** For the chain's thread only. */
    Set<LocalAdjudicator> followers() {
        return followers;
    }

    BigInteger balance(Account account) {
        return ENDOWMENT.add(gains.getOrDefault(account, BigInteger.ZERO));
    }

    CompletableFuture<Void> submit(Account sender, Call call) {
        return run(() -> {
            Rules.Result result = Rules.apply(this, call);
            records.put(
                    result.id(),
                    new Encoder().value(result.record(), ChainCodec::write).toBytes());
            gains.merge(sender, result.taken().get(0).negate(), BigInteger::add);
            result.payouts().forEach(payout -> gains.merge(payout.account(), payout.units(), BigInteger::add));
            followers.forEach(follower -> follower.report(result.id()));
        });
    }
}
