package dev.sluice.spi;

import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.model.Position;

/**
 * The rules of an app channel. Every method must be pure and quick: they run on the client's protocol thread, and
 * on chain. A method that throws counts as saying no.
 *
 * @param <T> the app's data, which should be immutable
 */
public interface App<T> {
    /** The name under which the backend knows the app's on-chain rule. */
    String name();

    /** At most {@link Limits#MAX_APP_DATA_BYTES} bytes. */
    Bytes encode(T data);

    /** The reverse of {@link #encode}. It must throw for any bytes that the on-chain rule would not read. */
    T decode(Bytes bytes);

    /**
     * Whether end {@code mover} may go from one position to the other. The totals are known to be equal. The peer
     * signs whatever this allows, so it must agree with the on-chain rule.
     */
    boolean allows(Position<T> from, Position<T> to, int mover);

    /**
     * Whether nothing is left to play for. Then this client agrees when its peer closes the channel; before that, it
     * agrees only if it is closing the channel too.
     */
    default boolean isOver(Position<T> position) {
        return false;
    }

    /** {@link #allows} on encoded data. False if either position does not decode, or the rule throws. */
    static <T> boolean allowsEncoded(App<T> app, Position<Bytes> from, Position<Bytes> to, int mover) {
        try {
            return app.allows(
                    new Position<>(app.decode(from.data()), from.balances()),
                    new Position<>(app.decode(to.data()), to.balances()),
                    mover);
        } catch (RuntimeException | StackOverflowError | AssertionError e) {
            return false;
        }
    }
}
