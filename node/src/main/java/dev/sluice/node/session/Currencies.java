package dev.sluice.node.session;

import static dev.sluice.node.session.NodeException.quote;

import dev.sluice.error.ChainException;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.node.config.Value;
import dev.sluice.node.session.NodeException.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/**
 * The assets that one user knows by symbol. Anyone can give a token any symbol, so an asset that the user has not
 * registered is always called by its id.
 */
public final class Currencies {
    private static final String SUBJECT = "currency";

    private final List<Asset> registered = new CopyOnWriteArrayList<>();
    private final Function<String, Asset> chain;

    Currencies(Asset coin, Function<String, Asset> chain, List<Value> tokens) {
        this.chain = chain;
        registered.add(coin);
        for (Value token : tokens) {
            try {
                Asset asset = lookUp(token.text());
                if (!registered.contains(asset)) {
                    register(asset);
                }
            } catch (NodeException e) {
                throw token.error(String.valueOf(e.getMessage()));
            }
        }
    }

    /** The registered assets, the chain's coin first. */
    public List<Asset> list() {
        return List.copyOf(registered);
    }

    /** What to call the asset. */
    public String nameOf(Asset asset) {
        return registered.contains(asset) ? asset.symbol() : asset.id().toString();
    }

    /** The asset with this symbol or address, or the chain's coin if the name is empty. It may ask the chain. */
    public Asset get(String name) {
        return name.isEmpty() ? registered.get(0) : withSymbol(name).orElseGet(() -> lookUp(name));
    }

    /** Like {@link #get}, among a channel's assets. The name may be empty if there is only one. */
    public Asset get(String name, List<Asset> among) {
        Asset asset = among.stream()
                .filter(held ->
                        name.isEmpty() ? among.size() == 1 : nameOf(held).equalsIgnoreCase(name))
                .findFirst()
                .orElseGet(() -> get(name));
        if (!among.contains(asset)) {
            throw new NodeException(Kind.NOT_FOUND, SUBJECT, name, "the channel holds no " + nameOf(asset));
        }
        return asset;
    }

    /** Reads whole units exactly. */
    public static Amount amount(Asset asset, String decimal) {
        return NodeException.reading("amount", decimal, () -> asset.amount(decimal));
    }

    /** The token that the chain knows by this name, whether it is registered or not. */
    public Asset lookUp(String name) {
        try {
            return chain.apply(name);
        } catch (IllegalArgumentException | ChainException e) {
            if (e instanceof ChainException failure && failure.reason() == ChainException.Reason.UNAVAILABLE) {
                throw failure;
            }
            throw new NodeException(
                    Kind.NOT_FOUND,
                    SUBJECT,
                    name,
                    quote(name) + " is neither a registered currency nor a token on the chain: " + e.getMessage());
        }
    }

    /** Makes the token known by its symbol, which must be free. */
    synchronized void register(Asset token) {
        if (knows(token.symbol())) {
            throw taken(token);
        }
        registered.add(token);
    }

    boolean knows(String symbol) {
        return withSymbol(symbol).isPresent();
    }

    static NodeException taken(Asset token) {
        return new NodeException(
                Kind.EXISTS, SUBJECT, token.symbol(), "the symbol " + quote(token.symbol()) + " is registered already");
    }

    /** Reads settings such as {@code 0.5} and {@code 20 USDC}, at most one of each currency. */
    List<Amount> parse(List<Value> settings) {
        List<Amount> amounts = new ArrayList<>();
        for (Value setting : settings) {
            Amount amount = parse(setting);
            if (amounts.stream().anyMatch(other -> other.asset().equals(amount.asset()))) {
                throw setting.error(
                        "the list has two amounts of " + nameOf(amount.asset()) + "; a number has no commas");
            }
            amounts.add(amount);
        }
        return amounts;
    }

    private Amount parse(Value setting) {
        String[] parts = setting.text().split("[\\s\\p{Z}]+", 2);
        try {
            return amount(get(parts.length > 1 ? parts[1] : ""), parts[0]);
        } catch (NodeException e) {
            throw setting.error(String.valueOf(e.getMessage()));
        }
    }

    private Optional<Asset> withSymbol(String symbol) {
        return registered.stream()
                .filter(asset -> asset.symbol().equalsIgnoreCase(symbol))
                .findFirst();
    }
}
