package dev.sluice.ethereum.internal.base;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.error.FormatException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/** The form of every value that this backend stores: a format version, then the fields. */
public final class Stored {
    private static final int VERSION = 1;

    private Stored() {}

    public static Bytes encode(Consumer<Encoder> fields) {
        Encoder out = new Encoder().number(VERSION);
        fields.accept(out);
        return out.toBytes();
    }

    public static <T> T decode(String key, Bytes value, Function<Decoder, T> fields) {
        try {
            return Decoder.decode(value, in -> {
                long version = in.number();
                if (version != VERSION) {
                    throw new FormatException("it has format " + version + ", and this release reads " + VERSION);
                }
                return fields.apply(in);
            });
        } catch (FormatException e) {
            throw new StoreException(
                    StoreException.Reason.DAMAGED,
                    "the Ethereum backend cannot read its stored \"" + key + "\": " + e.getMessage(),
                    e);
        }
    }

    public static <T> Optional<T> read(Store store, String key, Function<Decoder, T> fields) {
        return store.get(key).map(value -> decode(key, value, fields));
    }

    /** Returns once the value is durable, or throws {@link StoreException}. */
    public static void write(Store store, String key, Bytes value, Duration patience) {
        try {
            store.write(List.of(new Store.Change(key, value))).get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof StoreException known ? known : unwritten(key, e);
        } catch (TimeoutException e) {
            throw unwritten(key, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unwritten(key, e);
        }
    }

    private static StoreException unwritten(String key, Exception cause) {
        return new StoreException(StoreException.Reason.UNAVAILABLE, "the store did not write \"" + key + "\"", cause);
    }
}
