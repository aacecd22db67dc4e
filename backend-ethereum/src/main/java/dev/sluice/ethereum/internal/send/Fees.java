package dev.sluice.ethereum.internal.send;

import java.math.BigInteger;

/**
 * What a transaction offers for a unit of gas, in wei. Without EIP-1559, {@code max} is the gas price.
 *
 * @param tip the part of {@code max} that the block's builder may take
 */
record Fees(BigInteger max, BigInteger tip) {
    private static final BigInteger EIGHT = BigInteger.valueOf(8);
    private static final BigInteger NINE = BigInteger.valueOf(9);
    private static final BigInteger ELEVEN = BigInteger.valueOf(11);

    /** The highest offer that one at the cap can still replace. */
    static BigInteger replaceable(BigInteger cap) {
        return cap.multiply(EIGHT).divide(NINE);
    }

    /** An eighth more. */
    Fees raised() {
        return new Fees(raise(max), raise(tip));
    }

    Fees doubled() {
        return new Fees(max.shiftLeft(1), tip.shiftLeft(1)).atLeast(raised());
    }

    Fees atLeast(Fees other) {
        return new Fees(max.max(other.max), tip.max(other.tip));
    }

    Fees atMost(BigInteger ceiling) {
        return new Fees(max.min(ceiling), tip.min(ceiling));
    }

    /**
     * These fees under the cap. Room for one more replacement is kept until {@code lastChance}; an offer that uses it
     * can never be bettered, so it goes all the way.
     */
    Fees under(BigInteger cap, boolean lastChance) {
        return lastChance && max.compareTo(replaceable(cap)) > 0 ? new Fees(cap, cap) : atMost(replaceable(cap));
    }

    /** Nodes take a replacement only if both parts rise by a tenth. */
    boolean replaces(Fees old) {
        return exceeds(max, old.max) && exceeds(tip, old.tip);
    }

    private static BigInteger raise(BigInteger fee) {
        return fee.add(fee.shiftRight(3)).add(BigInteger.ONE);
    }

    private static boolean exceeds(BigInteger fee, BigInteger old) {
        return fee.compareTo(old) > 0 && fee.multiply(BigInteger.TEN).compareTo(old.multiply(ELEVEN)) >= 0;
    }
}
