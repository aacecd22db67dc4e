package dev.sluice.simulator;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One run of one client's backend. */
final class ChainAccess implements Backend, Adjudicator, Funder, Wallet, Identity {
    private final World world;
    private final Chain chain;
    private final Notary notary;
    private final Account account;
    private final boolean refutes;
    private final Map<ChannelId, Params> watched = new LinkedHashMap<>();
    private final Map<ChannelId, ChainView> reported = new HashMap<>();
    private final List<Runnable> results = new ArrayList<>();
    private @Nullable Listener listener;
    private long blindUntil;

    ChainAccess(World world, Chain chain, Notary notary, Account account, boolean refutes) {
        this.refutes = refutes;
        this.world = world;
        this.chain = chain;
        this.notary = notary;
        this.account = account;
    }

    void blindFor(long millis) {
        blindUntil = world.now() + millis;
    }

    void poll() {
        Listener receiver = listener;
        if (receiver == null || world.now() < blindUntil) {
            return;
        }
        watched.forEach((id, params) -> {
            ChainView view = new ChainView(chain.latest(id, params), chain.settled(id, params));
            if (!view.equals(reported.put(id, view))) {
                receiver.onRecord(id, view.latest(), view.settled());
            }
        });
        receiver.onTime(chain.time());
        results.forEach(Runnable::run);
        results.clear();
    }

    @Override
    public void start(Listener given) {
        listener = given;
        world.after(world.below(300), this::poll);
    }

    @Override
    public void watch(ChannelId id, Params params) {
        watched.put(id, params);
        world.after(world.below(50), this::poll);
    }

    @Override
    public void unwatch(ChannelId id) {
        watched.remove(id);
        reported.remove(id);
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        if (!refutes
                && (call instanceof Call.Refute
                        || (call instanceof Call.Finalize && call.params().kind() == Params.Kind.CHILD))) {
            // A cheat's own client would otherwise undo its cheating.
            return done;
        }
        chain.send(
                account,
                call,
                world.below(Chain.BLOCK_MILLIS),
                failure -> results.add(() -> {
                    if (failure == null) {
                        done.complete(null);
                    } else {
                        done.completeExceptionally(failure);
                    }
                }));
        return done;
    }

    @Override
    public CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return submit(deposit, Long.MAX_VALUE);
    }

    @Override
    public Asset nativeAsset() {
        return Books.ASSETS.get(0);
    }

    @Override
    public Asset asset(Bytes id) {
        return Books.ASSETS.stream()
                .filter(asset -> asset.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Amount balance(Asset asset) {
        return asset.units(chain.balance(account, asset));
    }

    @Override
    public Signer accountKey() {
        return notary.signer(account, account.bytes());
    }

    @Override
    public Signer channelKey(Bytes seed) {
        return notary.signer(account, seed);
    }

    @Override
    public Account account() {
        return account;
    }

    @Override
    public Bytes prove(Bytes challenge) {
        return Notary.signature(account.bytes(), challenge);
    }

    @Override
    public boolean verify(Account claimed, Bytes challenge, Bytes proof) {
        return notary.verify(claimed.bytes(), challenge, proof);
    }

    @Override
    public Scheme scheme() {
        return notary;
    }

    @Override
    public Wallet wallet() {
        return this;
    }

    @Override
    public Identity identity() {
        return this;
    }

    @Override
    public Funder funder() {
        return this;
    }

    @Override
    public Adjudicator adjudicator() {
        return this;
    }

    @Override
    public Duration shortestChallengePeriod() {
        return Duration.ofSeconds(Chain.CHALLENGE_SECONDS);
    }

    @Override
    public void close() {
        listener = null;
    }
}
