package dev.sluice.api;

import dev.sluice.model.Amount;
import dev.sluice.model.Limits;
import java.util.ArrayList;
import java.util.List;

/** Lists with at most one amount of each asset. */
final class Amounts {
    private Amounts() {}

    /** The list with this amount in place of any other of its asset. */
    static List<Amount> with(List<Amount> amounts, Amount amount) {
        List<Amount> next = new ArrayList<>(amounts);
        next.removeIf(other -> other.asset().equals(amount.asset()));
        next.add(amount);
        if (next.size() > Limits.MAX_ASSETS) {
            throw new IllegalArgumentException("at most 8 assets can be named");
        }
        return List.copyOf(next);
    }
}
