package dev.sluice.ethereum.internal.contract;

import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import java.math.BigInteger;

/** Reads what {@link Packer} writes. */
final class Unpacker {
    private final byte[] bytes;
    private int offset;

    Unpacker(Bytes bytes) {
        this.bytes = bytes.toArray();
    }

    int remaining() {
        return bytes.length - offset;
    }

    Bytes raw(int size) {
        return Bytes.of(bytes, take(size), size);
    }

    BigInteger big(int width) {
        return new BigInteger(1, bytes, take(width), width);
    }

    long number(int width, long most) {
        BigInteger value = big(width);
        if (value.compareTo(BigInteger.valueOf(most)) > 0) {
            throw new FormatException("the chain sent " + value + " where at most " + most + " can be");
        }
        return value.longValue();
    }

    int count(int width, int most) {
        return (int) number(width, most);
    }

    Funds pairs(int assets) {
        return Funds.of(assets, (asset, end) -> big(Packer.AMOUNT));
    }

    /** An address in an ABI word. */
    Bytes addressWord() {
        take(Packer.WORD - Packer.ADDRESS);
        return raw(Packer.ADDRESS);
    }

    /** The last ABI argument, if it is of type {@code bytes} and no other is dynamic. */
    Bytes lastBytes() {
        take(Packer.WORD);
        return raw(count(Packer.WORD, bytes.length));
    }

    private int take(int size) {
        if (size > remaining()) {
            throw new FormatException("the chain's data ends after " + bytes.length + " bytes, which is too early");
        }
        offset += size;
        return offset - size;
    }
}
