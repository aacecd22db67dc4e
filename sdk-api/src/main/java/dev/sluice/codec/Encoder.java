package dev.sluice.codec;

import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes values so that {@link Decoder} reads them back. Each value has exactly one encoding. */
public final class Encoder {
    private byte[] buffer = new byte[256];
    private int size;

    /** An empty encoder. */
    public Encoder() {}

    /** A non-negative number, seven bits to a byte, lowest first. */
    public Encoder number(long value) {
        if (value < 0) {
            throw new IllegalArgumentException("cannot encode the negative number " + value);
        }
        reserve(9);
        long rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            buffer[size++] = (byte) (rest | 0x80);
        }
        buffer[size++] = (byte) rest;
        return this;
    }

    /** One byte, 0 or 1. */
    public Encoder flag(boolean value) {
        return number(value ? 1 : 0);
    }

    /** A constant's position in its enum, so constants may only be added at the end. */
    public Encoder choice(Enum<?> value) {
        return number(value.ordinal());
    }

    /** A length, then the bytes. */
    public Encoder bytes(Bytes value) {
        return number(value.size()).raw(value);
    }

    /** The bytes with no length. */
    public Encoder raw(Bytes value) {
        reserve(value.size());
        value.copyTo(buffer, size);
        size += value.size();
        return this;
    }

    /** A length, then UTF-8. */
    public Encoder text(String value) {
        return value.isEmpty() ? number(0) : bytes(Bytes.utf8(value));
    }

    /** A length, then the shortest two's complement, highest byte first. */
    public Encoder integer(BigInteger value) {
        byte[] digits = value.toByteArray();
        number(digits.length).reserve(digits.length);
        System.arraycopy(digits, 0, buffer, size, digits.length);
        size += digits.length;
        return this;
    }

    /** A count, then the items. */
    public <T> Encoder list(Collection<T> items, BiConsumer<Encoder, T> write) {
        number(items.size());
        items.forEach(item -> write.accept(this, item));
        return this;
    }

    /** A flag, then the value if there is one. */
    public <T> Encoder optional(@Nullable T value, BiConsumer<Encoder, T> write) {
        flag(value != null);
        if (value != null) {
            write.accept(this, value);
        }
        return this;
    }

    /** Whatever {@code write} writes for the value. */
    public <T> Encoder value(T value, BiConsumer<Encoder, T> write) {
        write.accept(this, value);
        return this;
    }

    /** The number of bytes so far. */
    public int size() {
        return size;
    }

    /** All that was written. */
    public Bytes toBytes() {
        return Bytes.of(buffer, 0, size);
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(size + more, buffer.length * 2));
        }
    }
}
