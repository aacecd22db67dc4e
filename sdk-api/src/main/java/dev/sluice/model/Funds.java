package dev.sluice.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Base units for each asset of a channel (by its index in the params) and each of its ends (0 and 1). */
public final class Funds {
    private final BigInteger[] cells;

    private Funds(BigInteger[] cells) {
        this.cells = cells;
    }

    /** Nothing, of this many assets. */
    public static Funds zero(int assets) {
        return of(assets, (asset, end) -> BigInteger.ZERO);
    }

    /** Asks {@code cell} for each asset in turn, end 0 before end 1. */
    public static Funds of(int assets, BiFunction<Integer, Integer, BigInteger> cell) {
        Limits.require(assets >= 1 && assets <= Limits.MAX_ASSETS, "a channel has 1 to 8 assets");
        BigInteger[] cells = new BigInteger[assets * 2];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = Limits.amount(cell.apply(i / 2, i % 2));
        }
        return new Funds(cells);
    }

    /** The number of assets. */
    public int assets() {
        return cells.length / 2;
    }

    /** What one end has of one asset. */
    public BigInteger get(int asset, int end) {
        return cells[index(asset, end)];
    }

    /** What one end has of each asset. */
    public List<BigInteger> ofEnd(int end) {
        return IntStream.range(0, assets()).mapToObj(asset -> get(asset, end)).toList();
    }

    /** What both ends have of one asset. */
    public BigInteger total(int asset) {
        return get(asset, 0).add(get(asset, 1));
    }

    /**
     * These funds with {@code change}, which may be negative, added to one cell.
     *
     * @throws IllegalArgumentException if the cell would fall below zero or exceed {@link Limits#MAX_AMOUNT}
     */
    public Funds plus(int asset, int end, BigInteger change) {
        BigInteger[] copy = cells.clone();
        copy[index(asset, end)] = Limits.amount(get(asset, end).add(change));
        return new Funds(copy);
    }

    /** These funds after end {@code from} has paid the other end. */
    public Funds transfer(int asset, int from, BigInteger units) {
        return plus(asset, from, units.negate()).plus(asset, 1 - from, units);
    }

    /** Whether one end has at least as much of every asset here as in {@code other}. */
    public boolean covers(Funds other, int end) {
        for (int asset = 0; asset < assets(); asset++) {
            if (get(asset, end).compareTo(other.get(asset, end)) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether both ends have at least as much of every asset here as in {@code other}. */
    public boolean covers(Funds other) {
        return covers(other, 0) && covers(other, 1);
    }

    /** Whether one end has nothing. */
    public boolean isZero(int end) {
        return zero(assets()).covers(this, end);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Funds that && Arrays.equals(cells, that.cells);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(cells);
    }

    @Override
    public String toString() {
        return IntStream.range(0, assets())
                .mapToObj(asset -> get(asset, 0) + "/" + get(asset, 1))
                .toList()
                .toString();
    }

    private static int index(int asset, int end) {
        return asset * 2 + Objects.checkIndex(end, 2);
    }
}
