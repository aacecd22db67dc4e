package dev.sluice.spi;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.util.concurrent.CompletableFuture;

/** Puts the account's money into channels, and knows the chain's assets. */
public interface Funder {
    /** The chain's coin, or its default asset. Returns at once. */
    Asset nativeAsset();

    /**
     * The asset with this id. It may ask the chain, but must answer from the store for an asset that it has returned
     * before. The symbol is at most 32 printable characters, whatever the chain says.
     *
     * @throws ChainException if there is no such asset, or the chain does not answer
     */
    Asset asset(Bytes id);

    /**
     * The asset that a person would name by this text, such as a token's address. It may ask the chain.
     *
     * @throws ChainException if there is no such asset, or the chain does not answer
     */
    default Asset asset(String name) {
        return name.equals(nativeAsset().symbol()) ? nativeAsset() : asset(Bytes.fromHex(name));
    }

    /** What the account has on chain, outside channels. It asks the chain. */
    Amount balance(Asset asset);

    /**
     * Makes a deposit from the account, under the guarantees of {@link Adjudicator#submit}. However often it is called,
     * and across restarts, the account pays no more than it takes to reach the totals.
     */
    CompletableFuture<Void> deposit(Call.Deposit deposit);
}
