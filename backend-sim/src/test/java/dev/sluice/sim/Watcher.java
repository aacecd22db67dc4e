package dev.sluice.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.core.MemoryStore;
import dev.sluice.error.ChainException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A started backend, and what it has reported. */
final class Watcher implements Adjudicator.Listener, AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    record Opening(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    final Backend backend;
    final Map<ChannelId, ChainRecord> latest = new ConcurrentHashMap<>();
    final Map<ChannelId, ChainRecord> settled = new ConcurrentHashMap<>();
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final AtomicLong records = new AtomicLong();
    volatile long time;

    Watcher(Backend backend) {
        this.backend = backend;
        backend.adjudicator().start(this);
    }

    static Watcher of(DevChain.User user) {
        return new Watcher(user.open(new Opening(Settings.of(Map.of()), new MemoryStore(), Optional.empty())));
    }

    static Watcher of(Map<String, String> settings, Store store) {
        return new Watcher(Plugins.backend("sim").open(new Opening(Settings.of(settings), store, Optional.empty())));
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(5)).until(condition);
    }

    static void failsWith(ChainException.Reason reason, CompletableFuture<?> call) {
        assertThatThrownBy(() -> call.get(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .cause()
                .isInstanceOfSatisfying(
                        ChainException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    /** A channel in which this party, as end 0, is to deposit five base units. */
    Params params() {
        return new Params(
                Params.Kind.LEDGER,
                List.of(
                        new End(newKey(), backend.identity().account()),
                        new End(newKey(), SimScheme.accountOf(newKey()))),
                List.of(),
                List.of(Accounts.NATIVE.id()),
                Funds.zero(1).plus(0, 0, BigInteger.valueOf(5)),
                Bytes.EMPTY,
                Bytes.EMPTY,
                60,
                0);
    }

    ChannelId watch(Params params) {
        ChannelId id = backend.scheme().channelId(params);
        backend.adjudicator().watch(id, params);
        return id;
    }

    CompletableFuture<Void> deposit(Params params) {
        return backend.funder()
                .deposit(new Call.Deposit(params, 0, params.opening().ofEnd(0)));
    }

    static boolean isFunded(ChainRecord record) {
        return record != null && !record.deposited().isZero(0);
    }

    /** Returns when all that the chain has done so far has been reported. */
    void catchUp(SimChain chain) {
        chain.passTime(Duration.ofSeconds(1));
        long now = chain.now().getEpochSecond();
        until(() -> time >= now);
    }

    @Override
    public void onRecord(ChannelId id, ChainRecord newest, ChainRecord certain) {
        settled.put(id, certain);
        latest.put(id, newest);
        records.incrementAndGet();
    }

    @Override
    public void onTime(long chainTime) {
        time = chainTime;
    }

    @Override
    public void onWarning(String message) {
        warnings.add(message);
    }

    @Override
    public void close() {
        backend.close();
    }

    private Bytes newKey() {
        return backend.wallet().channelKey(SimWallet.random(16)).publicKey();
    }
}
