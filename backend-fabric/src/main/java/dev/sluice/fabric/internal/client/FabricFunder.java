package dev.sluice.fabric.internal.client;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Funder;
import java.util.concurrent.CompletableFuture;

/** The account's side of the token ledger. An asset's id is its name in UTF-8. */
final class FabricFunder implements Funder {
    private final Ledger ledger;
    private final Memory memory;
    private final Adjudicator adjudicator;
    private final Account account;
    private final Asset nativeAsset;

    FabricFunder(Ledger ledger, Memory memory, Adjudicator adjudicator, Account account, Asset nativeAsset) {
        this.ledger = ledger;
        this.memory = memory;
        this.adjudicator = adjudicator;
        this.account = account;
        this.nativeAsset = nativeAsset;
    }

    @Override
    public Asset nativeAsset() {
        return nativeAsset;
    }

    @Override
    public Asset asset(Bytes id) {
        if (id.equals(nativeAsset.id())) {
            return nativeAsset;
        }
        if (id.size() > Limits.MAX_ID_BYTES) {
            throw new ChainException(ChainException.Reason.BAD_ASSET, "an asset id has at most 128 bytes");
        }
        String key = "asset/" + id.toHex();
        return memory.recall(key, Formats::asset).orElseGet(() -> {
            Asset asset = ledger.asset(id);
            memory.keep(key, asset, Formats::write);
            return asset;
        });
    }

    /** A name begins with a letter, and so its first byte in hexadecimal begins with a digit. */
    @Override
    public Asset asset(String name) {
        if (name.equals(nativeAsset.symbol())) {
            return nativeAsset;
        }
        return asset(
                name.matches("(0x)?[0-9]\\p{XDigit}(\\p{XDigit}{2}){0,127}") ? Bytes.fromHex(name) : Bytes.utf8(name));
    }

    @Override
    public Amount balance(Asset asset) {
        return ledger.balance(account, asset);
    }

    /** Nothing in flight needs storing: of two deposits that read the same entry, Fabric commits only one. */
    @Override
    public CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return adjudicator.submit(deposit, Long.MAX_VALUE);
    }
}
