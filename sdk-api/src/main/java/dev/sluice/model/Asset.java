package dev.sluice.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A coin or token. Only the id tells assets apart: anyone can name a token "ETH".
 *
 * @param id the backend's encoding, such as a token's address
 * @param symbol a label to show
 * @param decimals the digits after the point in one whole unit, 0 to 38
 */
public record Asset(Bytes id, String symbol, int decimals) {
    private static final int MAX_DIGITS = 39;
    private static final int MAX_TEXT_LENGTH = 100;
    private static final Pattern DECIMAL = Pattern.compile("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]{1,3})?");

    /** Checks the sizes. */
    public Asset {
        Limits.id(id, "an asset id");
        Limits.require(decimals >= 0 && decimals < MAX_DIGITS, "an asset has 0 to 38 decimals");
    }

    /**
     * Reads whole units, such as {@code "0.25"} or {@code "5e-18"}, exactly.
     *
     * @throws IllegalArgumentException if the text is no such number, or is finer than one base unit
     */
    public Amount amount(String decimal) {
        Limits.require(decimal.length() <= MAX_TEXT_LENGTH, "an amount has at most 100 characters");
        if (!DECIMAL.matcher(decimal).matches()) {
            throw new IllegalArgumentException("\"" + decimal.replaceAll("\\p{C}", "?")
                    + "\" is not an amount: write digits with an optional point, such as 0.25");
        }
        BigDecimal units = new BigDecimal(decimal).movePointRight(decimals).stripTrailingZeros();
        if (units.scale() > 0) {
            throw new IllegalArgumentException(
                    decimal + " is finer than " + symbol + " allows: it has " + decimals + " decimals");
        }
        return units(units.toBigInteger());
    }

    /** An amount in base units, such as wei. */
    public Amount units(BigInteger units) {
        return new Amount(this, units);
    }

    /** An amount in base units, such as wei. */
    public Amount units(long units) {
        return units(BigInteger.valueOf(units));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Asset that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return symbol;
    }
}
