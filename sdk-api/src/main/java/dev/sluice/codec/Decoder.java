package dev.sluice.codec;

import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Encoder} wrote, from a source that is not trusted. Every fault is a {@link FormatException}. */
public final class Decoder {
    private static final int MAX_INTEGER_BYTES = 33;

    private final byte[] buffer;
    private int position;

    private Decoder(Bytes bytes) {
        this.buffer = bytes.toArray();
    }

    /** Runs {@code read}, which must use up all of the bytes. */
    public static <T> T decode(Bytes bytes, Function<Decoder, T> read) {
        Decoder decoder = new Decoder(bytes);
        try {
            T value = read.apply(decoder);
            decoder.require(!decoder.hasMore(), "bytes follow the end");
            return value;
        } catch (IllegalArgumentException e) {
            throw decoder.fault(String.valueOf(e.getMessage()));
        }
    }

    /** Whether any bytes are left. */
    public boolean hasMore() {
        return position < buffer.length;
    }

    /** A non-negative number. */
    public long number() {
        long value = 0;
        for (int shift = 0; shift < 63; shift += 7) {
            byte next = buffer[take(1)];
            value |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                require(next != 0 || shift == 0, "a number is padded");
                return value;
            }
        }
        throw fault("a number is too long");
    }

    /** A number from 0 to {@code most}. */
    public int number(int most) {
        long value = number();
        if (value > most) {
            throw fault(value + " is more than the limit of " + most);
        }
        return (int) value;
    }

    /** A flag. */
    public boolean flag() {
        return number(1) == 1;
    }

    /** One of an enum's {@code values()}. */
    public <E extends Enum<E>> E choice(E[] values) {
        return values[number(values.length - 1)];
    }

    /** At most {@code most} bytes, after their length. */
    public Bytes bytes(int most) {
        return raw(number(most));
    }

    /** Exactly {@code size} bytes. */
    public Bytes raw(int size) {
        return Bytes.of(buffer, take(size), size);
    }

    /** Valid UTF-8 of at most {@code mostBytes}. */
    public String text(int mostBytes) {
        int size = number(mostBytes);
        try {
            return size == 0
                    ? ""
                    : StandardCharsets.UTF_8
                            .newDecoder()
                            .decode(ByteBuffer.wrap(buffer, take(size), size))
                            .toString();
        } catch (CharacterCodingException e) {
            throw fault("a text is not UTF-8");
        }
    }

    /** A signed integer of up to 33 bytes. */
    public BigInteger integer() {
        int size = number(MAX_INTEGER_BYTES);
        require(size > 0, "an integer is empty");
        BigInteger value = new BigInteger(buffer, take(size), size);
        require(value.bitLength() / 8 + 1 == size, "an integer is padded");
        // Small values are shared objects, which saves heap across many channels.
        return size == 1 ? BigInteger.valueOf(value.longValue()) : value;
    }

    /** At most {@code most} items. */
    public <T> List<T> list(int most, Function<Decoder, T> read) {
        List<T> items = new ArrayList<>();
        for (int left = number(most); left > 0; left--) {
            items.add(read.apply(this));
        }
        return List.copyOf(items);
    }

    /** A value, or null. */
    public <T> @Nullable T optional(Function<Decoder, T> read) {
        return flag() ? read.apply(this) : null;
    }

    private int take(int size) {
        require(size <= buffer.length - position, "the bytes end too early");
        position += size;
        return position - size;
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw fault(otherwise);
        }
    }

    private FormatException fault(String what) {
        return new FormatException("at byte " + position + ": " + what);
    }
}
