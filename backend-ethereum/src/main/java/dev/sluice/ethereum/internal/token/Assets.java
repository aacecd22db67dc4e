package dev.sluice.ethereum.internal.token;

import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.spi.Store;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;

/** The chain's assets. What a token first says of itself is stored, so it cannot change its decimals later. */
public final class Assets {
    private static final String KEY_PREFIX = "asset/";
    private static final int MAX_SYMBOL_LENGTH = 32;
    private static final int MAX_DECIMALS = 38;

    private final Rpc rpc;
    private final Store store;
    private final Tuning tuning;

    public Assets(Rpc rpc, Store store, Tuning tuning) {
        this.rpc = rpc;
        this.store = store;
        this.tuning = tuning;
    }

    public static Asset coin(Tuning tuning) {
        return new Asset(EthereumScheme.NATIVE_ASSET, tuning.network().coin(), 18);
    }

    public static Amount balance(Rpc rpc, Bytes holder, Asset asset) {
        requireAddress(asset.id());
        BigInteger units = rpc.askOrFail(node -> asset.id().equals(EthereumScheme.NATIVE_ASSET)
                ? node.balance(holder, Node.LATEST)
                : new Erc20(node, asset.id(), Node.LATEST).balanceOf(holder));
        // No channel can take more than this, and an amount cannot say more.
        return asset.units(units.min(Limits.MAX_AMOUNT));
    }

    public Asset find(Bytes id) {
        if (id.equals(EthereumScheme.NATIVE_ASSET)) {
            return coin(tuning);
        }
        requireAddress(id);
        String key = KEY_PREFIX + id.toHex();
        return Stored.read(store, key, in -> new Asset(id, in.text(4 * MAX_SYMBOL_LENGTH), in.number(MAX_DECIMALS)))
                .orElseGet(() -> {
                    Asset asset = rpc.askOrFail(node -> describe(new Erc20(node, id, Node.LATEST)));
                    Bytes value = Stored.encode(out -> out.text(asset.symbol()).number(asset.decimals()));
                    Stored.write(store, key, value, tuning.rpcTimeout());
                    return asset;
                });
    }

    private static Asset describe(Erc20 token) {
        BigInteger decimals = token.number("decimals").orElseThrow(() -> token.notAToken("decimals"));
        if (decimals.compareTo(BigInteger.valueOf(MAX_DECIMALS)) > 0) {
            throw token.bad("has more than " + MAX_DECIMALS + " decimals");
        }
        token.balanceOf(token.address());
        String symbol = token.text("symbol").map(Assets::printable).orElse("");
        return new Asset(
                token.address(),
                symbol.isEmpty() ? Addresses.format(token.address()).substring(0, 10) : symbol,
                decimals.intValue());
    }

    /** Keeps letters, digits, punctuation and symbols: nothing that moves a cursor, breaks a line or turns text round. */
    private static String printable(byte[] text) {
        String kept = new String(text, StandardCharsets.UTF_8)
                .replaceAll("[^\\p{L}\\p{N}\\p{P}\\p{S} ]|[\\x{FFFD}\\x{10000}-\\x{10FFFF}]", "")
                .strip();
        return kept.substring(0, Math.min(kept.length(), MAX_SYMBOL_LENGTH));
    }

    private static void requireAddress(Bytes id) {
        if (id.size() != Addresses.SIZE) {
            throw new ChainException(
                    ChainException.Reason.BAD_ASSET,
                    "an asset on Ethereum is an address of 20 bytes, not " + id.size());
        }
    }
}
