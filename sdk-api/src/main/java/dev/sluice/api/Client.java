package dev.sluice.api;

import dev.sluice.error.FundingException;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * One party, with its keys, store and channels. From its start it restores, watches and defends every channel by
 * itself. It is safe to call from any thread. Futures complete, and callbacks run, on threads of the client's own that
 * they may block.
 */
public interface Client extends AutoCloseable {
    /** This party's account, and the addresses that it listens at: what others need to make it an offer. */
    Peer asPeer();

    /** This party's account. */
    Account account();

    /** Reads an account as people write it on this chain, refusing a wrong checksum. */
    Account parseAccount(String text);

    /** The chain's coin, or its default asset. */
    Asset nativeAsset();

    /** The asset with this name on this chain, such as a token's address. It may wait for the chain. */
    Asset asset(String name);

    /** What the account has on chain, outside channels. It waits for the chain. */
    Amount onChainBalance(Asset asset);

    /**
     * Keeps a connection to the peer at these addresses, in place of any that were known. An offer does this too, for as
     * long as there are channels with the peer, and so does a restart.
     */
    void connect(Peer peer);

    /**
     * Offers a channel, and completes when it is funded and open. It fails with {@link RefusedException} if the members
     * do not agree, and with {@link FundingException} if they agree and it is not funded.
     */
    CompletableFuture<Channel> open(Offer offer);

    /** The channels that this party is an end of and that are not closed. */
    List<Channel> channels();

    /** The channel with this id that this party is an end of, closed or not. */
    Optional<Channel> channel(ChannelId id);

    /** This party's budgets. */
    Budgets budgets();

    /** Adds a listener, until the result is run. To miss no event, add it with the builder. */
    Runnable addListener(ClientListener listener);

    /**
     * Completes when the client has stopped: normally after {@link #close}, or with the cause if it had to stop by
     * itself, as when another client takes its store over.
     */
    CompletableFuture<Void> whenStopped();

    /** Stops the client and its threads. Channels stay open, and only watchtowers defend them until the next start. */
    @Override
    void close();
}
