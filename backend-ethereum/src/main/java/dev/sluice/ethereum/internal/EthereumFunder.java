package dev.sluice.ethereum.internal;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.token.Assets;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Funder;
import java.util.concurrent.CompletableFuture;

record EthereumFunder(Connection connection, Assets assets, Calls calls) implements Funder {
    @Override
    public Asset nativeAsset() {
        return Assets.coin(connection.tuning());
    }

    @Override
    public Asset asset(Bytes id) {
        return assets.find(id);
    }

    @Override
    public Asset asset(String name) {
        if (name.equalsIgnoreCase(nativeAsset().symbol())) {
            return nativeAsset();
        }
        try {
            return asset(Addresses.parse(name));
        } catch (IllegalArgumentException e) {
            throw new ChainException(
                    ChainException.Reason.BAD_ASSET,
                    "an asset is " + nativeAsset() + " or a token's address, and " + e.getMessage());
        }
    }

    @Override
    public Amount balance(Asset asset) {
        return Assets.balance(connection.rpc(), calls.key().address(), asset);
    }

    @Override
    public CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return calls.submit(deposit, Long.MAX_VALUE);
    }
}
