package dev.sluice.sim;

import dev.sluice.model.Bytes;
import java.io.IOException;

/** One direction of a connection between a client and the chain. Any thread may send or close, and neither waits. */
interface Pipe {
    /** Reaches the chain. */
    @FunctionalInterface
    interface Dialer {
        /** Returns the pipe to the chain, which answers into {@code receiver}. */
        Pipe dial(Pipe receiver) throws IOException;
    }

    /** Passes a frame on, or drops it if the connection has ended. */
    void send(Bytes frame);

    /** Ends the connection in both directions. A repeat does nothing. */
    void close();

    /** After {@link #close}, waits for any threads to end. */
    default void awaitEnd() {}
}
