package dev.sluice.model;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * An exact, non-negative quantity of one asset.
 *
 * @param asset what is counted
 * @param units base units, below 2<sup>128</sup>
 */
public record Amount(Asset asset, BigInteger units) implements Comparable<Amount> {
    /** Checks the range. */
    public Amount {
        Limits.amount(units);
    }

    /** The sum with an amount of the same asset. */
    public Amount plus(Amount other) {
        return asset.units(units.add(unitsOf(other)));
    }

    /** The difference from an amount of the same asset that is no larger. */
    public Amount minus(Amount other) {
        return asset.units(units.subtract(unitsOf(other)));
    }

    /** This amount, {@code count} times. */
    public Amount times(long count) {
        return asset.units(units.multiply(BigInteger.valueOf(count)));
    }

    /** Whether this is nothing. */
    public boolean isZero() {
        return units.signum() == 0;
    }

    /** Whole units with no exponent and no trailing zeros, as {@link Asset#amount} reads them. */
    public String toDecimal() {
        return new BigDecimal(units, asset.decimals()).stripTrailingZeros().toPlainString();
    }

    @Override
    public int compareTo(Amount other) {
        return units.compareTo(unitsOf(other));
    }

    @Override
    public String toString() {
        return toDecimal() + " " + asset.symbol();
    }

    private BigInteger unitsOf(Amount other) {
        if (!asset.equals(other.asset)) {
            throw new IllegalArgumentException("cannot mix " + asset + " with " + other.asset);
        }
        return other.units;
    }
}
