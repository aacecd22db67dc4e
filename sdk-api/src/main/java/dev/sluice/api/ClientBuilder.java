package dev.sluice.api;

import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Peer;
import dev.sluice.spi.App;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Bus;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Configures a client. It needs a backend and a store; the rest has safe defaults. */
public interface ClientBuilder {
    /** The backend of this name, with the settings that its manual page lists. */
    ClientBuilder backend(String name, Map<String, String> settings);

    /** A backend given as an object, such as a {@link DevChain.User}. */
    ClientBuilder backend(BackendFactory backend);

    /** The file that holds the account's key. */
    ClientBuilder keystore(Path file, char[] password);

    /** Keys of your own keeping, in place of a keystore. */
    ClientBuilder wallet(Wallet wallet);

    /** Listens at an address such as {@code tcp://127.0.0.1:5751}. Without one, the client only dials out, over TCP. */
    ClientBuilder listen(String address);

    /** A bus given as an object. The client starts and closes it. */
    ClientBuilder bus(Bus bus);

    /** The store at a location such as {@code mapdb:alice-data}. */
    ClientBuilder store(String location);

    /** A store given as an object. The client closes it. */
    ClientBuilder store(Store store);

    /** An app that channels may use. A client with an app channel needs that app at every start. */
    ClientBuilder app(App<?> app);

    /**
     * Decides on offers, by calling {@link IncomingOffer#accept} or {@link IncomingOffer#refuse} now or later. Without
     * it, every offer is refused.
     */
    ClientBuilder onOffer(Consumer<IncomingOffer> handler);

    /** Decides on the peer's requests for payment. Without it they are refused, except on a channel within a budget. */
    ClientBuilder onRequest(Consumer<IncomingPayment> handler);

    /** Decides on incoming payments. Without it they are all accepted, which is much faster. */
    ClientBuilder screenPayments(Consumer<IncomingPayment> handler);

    /** Adds a listener that sees every event from the start. */
    ClientBuilder listener(ClientListener listener);

    /** Lends this party's ledger channels to others' virtual channels. */
    ClientBuilder intermediary(IntermediaryPolicy policy);

    /** Gives every co-signed state to this watchtower. Call it once for each tower. */
    ClientBuilder tower(Peer tower);

    /** Serves as a watchtower for the accounts that the predicate allows, each with at most this many channels. */
    ClientBuilder serveAsTower(Predicate<Account> allowed, int channelsPerClient);

    /** The challenge periods to agree to. The default is from the backend's shortest, which is also the floor, to 30 days. */
    ClientBuilder challengePeriods(Duration shortest, Duration longest);

    /** How long an offer or a payment waits for its answer, on either side. The default is 30 seconds. */
    ClientBuilder responseTimeout(Duration timeout);

    /** How long deposits may take before the channel is given up. The default is one hour. */
    ClientBuilder fundingTimeout(Duration timeout);

    /** How long a close, a move or a release waits for a silent member before going to the chain. The default is 10 minutes. */
    ClientBuilder disputeAfter(Duration patience);

    /**
     * Opens the store, restores its channels, and starts to watch and to listen.
     *
     * @throws ConfigException if a setting is wrong, or the store belongs to another account or chain
     * @throws StoreException if the store is in use or damaged
     */
    Client start();
}
