package dev.sluice.node.wallet;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Limits;
import dev.sluice.node.session.NodeException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A JSON object from a browser. Each way of reading it refuses what does not fit, and names the field. */
record Fields(JsonObject json) {
    private static final Gson STRICT =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();

    static Fields parse(byte[] body) {
        try {
            return of(STRICT.fromJson(new String(body, StandardCharsets.UTF_8), JsonElement.class), "a request");
        } catch (JsonParseException e) {
            throw new Refusal(Reason.INVALID, "the request is not JSON");
        }
    }

    boolean has(String name) {
        return find(name).isPresent();
    }

    String text(String name) {
        return textOf(json.get(name), name);
    }

    Optional<String> optionalText(String name) {
        return find(name).map(value -> textOf(value, name));
    }

    /** An object that is left out counts as empty. */
    Fields object(String name) {
        return of(find(name).orElseGet(JsonObject::new), name);
    }

    List<String> texts(String name) {
        return items(name).stream().map(item -> textOf(item, name)).toList();
    }

    List<Fields> objects(String name) {
        return items(name).stream().map(item -> of(item, name)).toList();
    }

    /** The asset that the field {@code asset} names, or else the first. No name ever reaches the chain. */
    Asset asset(List<Asset> known) {
        String symbol = optionalText("asset").orElseGet(() -> known.get(0).symbol());
        return known.stream()
                .filter(asset -> asset.symbol().equalsIgnoreCase(symbol))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(Reason.INVALID, "the wallet has no asset " + NodeException.quote(symbol)));
    }

    Amount amount(List<Asset> known) {
        return asset(known).amount(text("amount"));
    }

    List<Amount> amounts(String name, List<Asset> known) {
        List<Amount> amounts =
                objects(name).stream().map(money -> money.amount(known)).toList();
        Refusal.require(
                amounts.stream().map(Amount::asset).distinct().count() == amounts.size(),
                Reason.INVALID,
                name + " names an asset twice");
        return amounts;
    }

    private List<JsonElement> items(String name) {
        return find(name)
                .map(list -> {
                    Refusal.require(
                            list.isJsonArray() && list.getAsJsonArray().size() <= Limits.MAX_ASSETS,
                            Reason.INVALID,
                            name + " must be a list of at most 8");
                    return list.getAsJsonArray().asList();
                })
                .orElse(List.of());
    }

    private Optional<JsonElement> find(String name) {
        return Optional.ofNullable(json.get(name)).filter(value -> !value.isJsonNull());
    }

    private static Fields of(@Nullable JsonElement value, String name) {
        if (value instanceof JsonObject object) {
            return new Fields(object);
        }
        throw new Refusal(Reason.INVALID, name + " must be an object");
    }

    private static String textOf(@Nullable JsonElement value, String name) {
        if (value == null
                || !value.isJsonPrimitive()
                || !value.getAsJsonPrimitive().isString()) {
            throw new Refusal(Reason.INVALID, name + " must be a string");
        }
        return value.getAsString();
    }
}
