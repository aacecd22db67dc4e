package dev.sluice.sim;

import dev.sluice.codec.Encoder;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The chain's assets, and who has how much of each. Guarded by the {@link Node}'s lock. */
final class Accounts {
    static final Asset NATIVE = new Asset(Bytes.of((byte) 0), "SIM", 18);
    /** With more, the starting funds of many accounts together would not fit into an amount. */
    static final int MAX_DECIMALS = 30;

    private static final String STARTING_FUNDS = "1000";
    private static final Pattern SYMBOL = Pattern.compile("\\P{C}{1,32}");

    /** A change of one balance. */
    record Change(Account account, Bytes asset, BigInteger units) {
        Change undone() {
            return new Change(account, asset, units.negate());
        }
    }

    private record Holding(Account account, Bytes asset) {}

    private final Map<Bytes, Asset> assets = new HashMap<>(Map.of(NATIVE.id(), NATIVE));
    private final Set<Account> endowed = new HashSet<>();
    /** Kept apart from the starting funds, so that those also cover tokens that are made later. */
    private final Map<Holding, BigInteger> gains = new HashMap<>();

    Asset newToken(String symbol, int decimals) {
        if (!SYMBOL.matcher(symbol).matches() || decimals < 0 || decimals > MAX_DECIMALS) {
            throw new IllegalArgumentException(
                    "a token has a symbol of 1 to 32 printable characters, and 0 to 30 decimals");
        }
        Asset token = new Asset(new Encoder().number(assets.size()).toBytes(), symbol, decimals);
        assets.put(token.id(), token);
        return token;
    }

    Asset asset(Bytes id) {
        Asset asset = assets.get(id);
        if (asset == null) {
            throw new ChainException(ChainException.Reason.BAD_ASSET, "this chain has no asset " + id);
        }
        return asset;
    }

    /** Gives an account its starting funds, once. */
    void endow(Account account) {
        endowed.add(account);
    }

    Amount balance(Account account, Bytes assetId) {
        Asset asset = asset(assetId);
        BigInteger start =
                endowed.contains(account) ? asset.amount(STARTING_FUNDS).units() : BigInteger.ZERO;
        return asset.units(start.add(gains.getOrDefault(new Holding(account, assetId), BigInteger.ZERO)));
    }

    void requireFunds(Account account, Bytes assetId, BigInteger units) {
        Amount balance = balance(account, assetId);
        if (balance.units().compareTo(units) < 0) {
            throw new ChainException(
                    ChainException.Reason.INSUFFICIENT_FUNDS,
                    account + " has " + balance + " and needs "
                            + balance.asset().units(units));
        }
    }

    void apply(Change change) {
        gains.merge(new Holding(change.account(), change.asset()), change.units(), BigInteger::add);
    }
}
