package dev.sluice.model;

import java.math.BigInteger;

/** The sizes that every client and every adjudicator accepts, and no more. */
public final class Limits {
    /** The largest amount, in base units: 2<sup>128</sup> - 1. */
    public static final BigInteger MAX_AMOUNT = BigInteger.ONE.shiftLeft(128).subtract(BigInteger.ONE);
    /** The highest version of a state. */
    public static final long MAX_VERSION = (1L << 48) - 1;
    /** The latest chain time, in Unix seconds. */
    public static final long MAX_TIME = (1L << 36) - 1;
    /** The longest challenge period, in seconds. */
    public static final long MAX_CHALLENGE_SECONDS = (1L << 32) - 1;
    /** Assets in one channel. */
    public static final int MAX_ASSETS = 8;
    /** Child channels on one ledger channel at a time. */
    public static final int MAX_LOCKS = 256;
    /** Intermediaries of one virtual channel. */
    public static final int MAX_INTERMEDIARIES = 16;
    /** Bytes of app data in a state. */
    public static final int MAX_APP_DATA_BYTES = 4096;
    /** Forced moves in one dispute. Without a bound, an app that allows endless moves would never settle. */
    public static final int MAX_FORCED_MOVES = 255;
    /** Bytes in a key, a signature, an account, an asset id or an app id. */
    public static final int MAX_ID_BYTES = 128;
    /** UTF-8 bytes in a payment's reference or id, or a budget's name. */
    public static final int MAX_TEXT_BYTES = 256;

    private Limits() {}

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    static BigInteger amount(BigInteger units) {
        require(units.signum() >= 0, "an amount cannot be negative");
        require(units.bitLength() <= 128, "an amount cannot exceed 2^128 - 1 base units");
        return units;
    }

    static void id(Bytes id, String what) {
        if (id.isEmpty() || id.size() > MAX_ID_BYTES) {
            throw new IllegalArgumentException(what + " has 1 to " + MAX_ID_BYTES + " bytes, not " + id.size());
        }
    }
}
