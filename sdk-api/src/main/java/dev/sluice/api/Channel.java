package dev.sluice.api;

import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * One channel, seen from one end. What it shows is always durable. A call that changes it fails with
 * {@link RefusedException} or {@link StoreException} if it can never take effect, and with {@link InDoubtException}
 * if it still may.
 */
public interface Channel {
    /** The channel's id, the same at both ends. */
    ChannelId id();

    /** The other end. */
    Account peer();

    /** This party's number in {@link Funds} and in app rules: 0 if it made the offer, 1 if it accepted it. */
    int end();

    /** What the ends agreed on, from this party's side. */
    Terms terms();

    /** The name of the budget that the channel draws on, if any. */
    Optional<String> budget();

    /** A snapshot of the phase, the balances and what the channel is waiting for. */
    ChannelStatus status();

    /** What this party may spend now. */
    default Amount balance(Asset asset) {
        return status().balance(asset);
    }

    /** Pays the peer. Done means signed by both and in both stores. */
    default CompletableFuture<Receipt> pay(Amount amount) {
        return pay(Payment.of(amount));
    }

    /** Asks the peer to pay, and completes when it has. Other updates of the channel wait while the peer decides. */
    default CompletableFuture<Receipt> request(Amount amount) {
        return pay(Payment.requesting(amount));
    }

    /** Makes a payment or a request that has a reference, an id or several assets. */
    CompletableFuture<Receipt> pay(Payment payment);

    /** Deposits more into a ledger channel, and completes when it can be spent. Payments continue meanwhile. */
    CompletableFuture<Void> topUp(Amount amount);

    /** Takes part of this party's balance out of a ledger channel, and completes when the chain has paid it. */
    CompletableFuture<Void> withdraw(Amount amount);

    /** Where the channel's app stands, forced moves included. */
    <T> Position<T> position(App<T> app);

    /** Makes a move. If the peer stalls or the channel is disputed, the move is forced on chain, and is done once that is final. */
    <T> CompletableFuture<Void> move(App<T> app, Position<T> next);

    /**
     * Closes the channel and its children: cooperatively if the members answer, by dispute if not. It completes when
     * the money is paid out, or is back in the ledger channel. A restart does not cancel it.
     */
    CompletableFuture<Void> close();

    /** Like {@link #close}, but starts a dispute without waiting for the peer. */
    CompletableFuture<Void> forceClose();

    /** Completes when the channel has closed, for whatever reason. */
    CompletableFuture<Void> whenClosed();
}
