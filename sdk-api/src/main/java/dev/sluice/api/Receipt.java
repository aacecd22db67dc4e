package dev.sluice.api;

import java.util.Optional;

/** A payment that is co-signed and durable. */
public interface Receipt extends Transfer {
    /** The id that this party gave the payment, if any. Ids are never sent to the peer. */
    Optional<String> id();
}
