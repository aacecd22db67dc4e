package dev.sluice.api;

import dev.sluice.error.RefusedException;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** A peer's request, or a payment that is being screened. The first answer counts; with none, it is refused. */
public interface IncomingPayment extends Transfer {
    /** When it is refused for want of an answer. */
    Instant expiry();

    /** Agrees, and completes when it is co-signed and durable. It fails with {@link RefusedException} if it is too late. */
    CompletableFuture<Void> accept();

    /** Refuses, and tells the peer why. */
    void refuse(String reason);
}
