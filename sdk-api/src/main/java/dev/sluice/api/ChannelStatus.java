package dev.sluice.api;

import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** A channel at one moment. */
public interface ChannelStatus {
    /** A channel's life. */
    enum Phase {
        /** Deposits or locks are being made. Payments wait. */
        OPENING,
        /** Ready for payments or moves. */
        OPEN,
        /** Closing has begun, and no dispute is registered. */
        CLOSING,
        /** A dispute is registered on chain. */
        DISPUTED,
        /** All is paid out or returned. */
        CLOSED
    }

    /** Where the channel stands. */
    Phase phase();

    /** The version of the state that the balances come from. */
    long version();

    /** This party's free balance. Once closed, its balance in the outcome. */
    Amount balance(Asset asset);

    /** The peer's free balance. */
    Amount peerBalance(Asset asset);

    /** What is set aside for child channels. */
    Amount locked(Asset asset);

    /** What the channel is waiting for, in words; empty if it is idle or closed. */
    Optional<String> waitingFor();

    /** When that wait ends, if it has an end. In a dispute, this is the chain's deadline. */
    Optional<Instant> deadline();

    /** The newest version that each watchtower has confirmed since this client last connected to it. */
    Map<Account, Long> towerVersions();
}
