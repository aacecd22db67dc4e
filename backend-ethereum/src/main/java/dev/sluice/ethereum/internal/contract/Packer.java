package dev.sluice.ethereum.internal.contract;

import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import java.math.BigInteger;
import java.util.Arrays;

/** Writes big-endian fields with nothing between them. A value that does not fit is an IllegalArgumentException. */
final class Packer {
    static final int WORD = 32;
    static final int ADDRESS = 20;
    static final int AMOUNT = 16;

    private byte[] buffer = new byte[10 * WORD];
    private int size;

    int size() {
        return size;
    }

    Packer raw(Bytes bytes) {
        int offset = reserve(bytes.size());
        bytes.copyTo(buffer, offset);
        return this;
    }

    /** The bytes after their two-byte length. */
    Packer sized(Bytes bytes) {
        return number(bytes.size(), 2).raw(bytes);
    }

    Packer address(Bytes address, String what) {
        if (address.size() != ADDRESS) {
            throw new IllegalArgumentException(what + " on Ethereum has 20 bytes, not " + address.size());
        }
        return raw(address);
    }

    Packer zeros(int count) {
        int offset = reserve(count);
        Arrays.fill(buffer, offset, size, (byte) 0);
        return this;
    }

    /** The value is read as unsigned. */
    Packer number(long value, int width) {
        if (width < Long.BYTES && value >>> (8 * width) != 0) {
            throw doesNotFit(value, width);
        }
        zeros(width);
        long rest = value;
        for (int offset = size - 1; rest != 0; offset--, rest >>>= 8) {
            buffer[offset] = (byte) rest;
        }
        return this;
    }

    Packer number(BigInteger value, int width) {
        if (value.signum() < 0 || value.bitLength() > 8 * width) {
            throw doesNotFit(value, width);
        }
        if (value.bitLength() <= Long.SIZE) {
            return number(value.longValue(), width);
        }
        byte[] signed = value.toByteArray();
        int length = Math.min(signed.length, width);
        zeros(width);
        System.arraycopy(signed, signed.length - length, buffer, size - length, length);
        return this;
    }

    /** One word for each asset: end 0's amount, then end 1's. */
    Packer pairs(Funds funds) {
        for (int asset = 0; asset < funds.assets(); asset++) {
            number(funds.get(asset, 0), AMOUNT).number(funds.get(asset, 1), AMOUNT);
        }
        return this;
    }

    /** Replaces all that was written from {@code start} onwards with its hash. */
    Packer hashFrom(int start) {
        int length = size - start;
        size = start;
        reserve(WORD);
        Keccak.hashInto(buffer, start, length, buffer, start);
        return this;
    }

    Bytes toBytes() {
        return Bytes.of(buffer, 0, size);
    }

    private int reserve(int count) {
        int offset = size;
        size += count;
        if (size > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(size, 2 * buffer.length));
        }
        return offset;
    }

    private static IllegalArgumentException doesNotFit(Number value, int width) {
        return new IllegalArgumentException(value + " is not an unsigned " + 8 * width + "-bit number");
    }
}
