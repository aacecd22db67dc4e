package dev.sluice.fabric.internal.common;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.error.FormatException;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Puts a version number before every value that is stored or sent. */
public final class Formats {
    private static final int VERSION = 1;
    private static final int MAX_SYMBOL_LENGTH = 32;

    private Formats() {}

    /** The version, then the value. */
    public static <T> Bytes encode(T value, BiConsumer<Encoder, T> write) {
        return new Encoder().number(VERSION).value(value, write).toBytes();
    }

    /** The reverse of {@link #encode}. Throws {@link FormatException}. */
    public static <T> T decode(Bytes bytes, Function<Decoder, T> read) {
        return Decoder.decode(bytes, in -> {
            long version = in.number();
            if (version != VERSION) {
                throw new FormatException("the format has version " + version + "; this release reads " + VERSION);
            }
            return read.apply(in);
        });
    }

    /** Writes an asset. */
    public static void write(Encoder out, Asset asset) {
        out.bytes(asset.id()).text(asset.symbol()).number(asset.decimals());
    }

    /** Reads an asset. */
    public static Asset asset(Decoder in) {
        return new Asset(ModelCodec.id(in), symbol(in.text(MAX_SYMBOL_LENGTH)), in.number(Byte.MAX_VALUE));
    }

    /** The text, if it is fit to show as a symbol. Throws {@link IllegalArgumentException} if not. */
    public static String symbol(String text) {
        if (text.length() > MAX_SYMBOL_LENGTH || !text.matches("\\p{Print}+")) {
            throw new IllegalArgumentException("a symbol is 1 to 32 printable ASCII characters");
        }
        return text;
    }
}
