package dev.sluice.model;

import java.math.BigInteger;
import java.util.List;

/**
 * Money that a ledger channel sets aside for a child channel.
 *
 * @param child the child's id
 * @param totals the locked units of each of the <em>ledger's</em> assets
 * @param swapped false if the ledger's end 0 stands for the child's end 0, true if its end 1 does
 */
public record Lock(ChannelId child, List<BigInteger> totals, boolean swapped) {
    /** Checks the range. */
    public Lock {
        totals = List.copyOf(totals);
        totals.forEach(Limits::amount);
    }
}
