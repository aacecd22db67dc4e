package dev.sluice.core.internal.record;

import dev.sluice.model.Amount;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Base units by asset id. */
public record Tally(Map<Bytes, BigInteger> units) {
    public static final Tally EMPTY = new Tally(Map.of());

    public Tally {
        units = Collections.unmodifiableMap(new TreeMap<>(units));
    }

    public static Tally of(List<Amount> amounts) {
        return EMPTY.plus(
                amounts.stream().map(amount -> amount.asset().id()).toList(),
                amounts.stream().map(Amount::units).toList());
    }

    public BigInteger get(Bytes asset) {
        return units.getOrDefault(asset, BigInteger.ZERO);
    }

    public Tally plus(List<Bytes> assets, List<BigInteger> amounts) {
        Map<Bytes, BigInteger> sum = new TreeMap<>(units);
        for (int i = 0; i < assets.size(); i++) {
            sum.merge(assets.get(i), amounts.get(i), BigInteger::add);
        }
        return new Tally(sum);
    }

    public boolean isWithin(Tally limit) {
        return units.entrySet().stream().allMatch(entry -> entry.getValue().compareTo(limit.get(entry.getKey())) <= 0);
    }
}
