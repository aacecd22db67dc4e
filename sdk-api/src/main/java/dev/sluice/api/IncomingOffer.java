package dev.sluice.api;

import dev.sluice.model.Account;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** A peer's offer of a channel. The first answer counts; with none, it expires. */
public interface IncomingOffer {
    /** Who offers it. The bus has checked this. */
    Account from();

    /** What is offered. Mind {@link Terms#deposit}: accepting puts that money in. */
    Terms terms();

    /** When the offer expires. */
    Instant expiry();

    /** Accepts, and completes when the channel is open. It fails as {@link Client#open} does. */
    CompletableFuture<Channel> accept();

    /** Accepts if the deposits fit into what is left of this budget, and refuses otherwise. */
    CompletableFuture<Channel> acceptWithin(String budget);

    /** Refuses, and tells the peer why. */
    void refuse(String reason);
}
