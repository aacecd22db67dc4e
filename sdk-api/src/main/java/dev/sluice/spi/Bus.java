package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import java.util.List;
import java.util.concurrent.CompletionStage;

/**
 * Carries messages between accounts. Messages may be lost, repeated or late, but never forged or read by others: a
 * party that could speak for another could open channels in its name. Methods are safe to call from any thread, and
 * only {@link #start} and {@link #close} may block.
 */
public interface Bus extends AutoCloseable {
    /** The largest message, in bytes. */
    int MAX_MESSAGE_BYTES = 1 << 20;

    /** Receives events from any thread, in order for each peer. Its methods return at once. */
    interface Listener {
        /** The peer has proved its identity on a new connection. Messages sent before now may have been lost. */
        void onConnected(Account peer);

        /** No connection to the peer is left. */
        void onDisconnected(Account peer);

        /**
         * A message. The result completes when the client has dealt with it, and fails if it was malformed, upon which
         * the bus drops that connection. The bus must bound the count and bytes of messages not yet dealt with, for
         * each peer and in all, by reading no more.
         */
        CompletionStage<Void> onMessage(Account peer, Bytes message);
    }

    /**
     * Starts to listen, if the bus has addresses. It is called once, before all else.
     *
     * @throws ConfigException if an address cannot be used
     */
    void start(Identity identity, Listener listener);

    /** Where peers can reach this party, with real port numbers. Empty if it only dials out. */
    List<String> addresses();

    /**
     * Keeps a connection to the peer, dialling its addresses in turn and again after any failure. A later call for the
     * same account replaces the addresses. A connection that the peer made serves as well.
     *
     * @throws IllegalArgumentException if an address is malformed
     */
    void connect(Peer peer);

    /** Stops dialling the peer. A connection that is up may stay. */
    void forget(Account peer);

    /** Sends a message, or drops it and returns false if the peer is not connected or too much is waiting for it. */
    boolean send(Account peer, Bytes message);

    /** Ends every connection and thread. */
    @Override
    void close();
}
