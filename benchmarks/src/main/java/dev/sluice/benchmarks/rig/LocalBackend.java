package dev.sluice.benchmarks.rig;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.keys.AccountIdentity;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The Ethereum backend's keys, identity and scheme, with a {@link LocalChain} in place of a node. */
final class LocalBackend implements Backend, Funder {
    private final LocalChain chain;
    private final Wallet wallet;
    private final Identity identity;
    private final LocalAdjudicator adjudicator;

    LocalBackend(LocalChain chain, Wallet wallet) {
        this.chain = chain;
        this.wallet = wallet;
        this.identity = new AccountIdentity(new AccountKey(wallet.accountKey()), LocalChain.ID, LocalChain.ADJUDICATOR);
        this.adjudicator = new LocalAdjudicator(chain, identity.account());
    }

    @Override
    public Scheme scheme() {
        return chain.scheme();
    }

    @Override
    public Wallet wallet() {
        return wallet;
    }

    @Override
    public Identity identity() {
        return identity;
    }

    @Override
    public Funder funder() {
        return this;
    }

    @Override
    public Adjudicator adjudicator() {
        return adjudicator;
    }

    @Override
    public Duration shortestChallengePeriod() {
        return Duration.ofMinutes(1);
    }

    @Override
    public Asset nativeAsset() {
        return LocalChain.COIN;
    }

    @Override
    public Asset asset(Bytes id) {
        if (!id.equals(LocalChain.COIN.id())) {
            throw new ChainException(ChainException.Reason.BAD_ASSET, "this chain has only its coin");
        }
        return LocalChain.COIN;
    }

    @Override
    public Amount balance(Asset asset) {
        return asset(asset.id()).units(chain.balance(identity.account()));
    }

    @Override
    public CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return chain.submit(identity.account(), deposit);
    }

    @Override
    public void close() {
        adjudicator.stop();
    }
}
