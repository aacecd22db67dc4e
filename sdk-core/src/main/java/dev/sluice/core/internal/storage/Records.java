package dev.sluice.core.internal.storage;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.error.FormatException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** What all stored records share. */
final class Records {
    private Records() {}

    static <T> T decode(String key, Bytes value, Function<Decoder, T> read) {
        try {
            return Decoder.decode(value, read);
        } catch (FormatException | IndexOutOfBoundsException e) {
            throw new StoreException(
                    StoreException.Reason.DAMAGED, "the stored record " + key + " is damaged: " + e.getMessage(), e);
        }
    }

    static <T> Store.Change put(String key, T value, BiConsumer<Encoder, T> write) {
        return new Store.Change(key, new Encoder().value(value, write).toBytes());
    }

    /** Users' text can be long and is not ASCII, so keys hold its hash. */
    static Bytes keyOf(String text) {
        return Sha256Scheme.sha256(Bytes.utf8(text));
    }
}
