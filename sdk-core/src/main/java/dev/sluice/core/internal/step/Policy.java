package dev.sluice.core.internal.step;

import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.App;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings, as far as the protocols need them. Times are in milliseconds.
 *
 * @param apps by the backend's app id
 * @param towers the towers that guard this party
 * @param towerQuota the channels that this party guards for each client; 0 if it is no tower
 */
public record Policy(
        Account account,
        Map<Bytes, App<?>> apps,
        boolean hearsOffers,
        boolean hearsRequests,
        boolean screensPayments,
        @Nullable IntermediaryPolicy intermediary,
        List<Account> towers,
        int towerQuota,
        long shortestChallengeSeconds,
        long longestChallengeSeconds,
        long responseTimeout,
        long fundingTimeout,
        long disputeAfter) {

    /** How long to wait before repeating a message or a call. */
    public long retryInterval() {
        return Math.max(1, Math.min(1000, responseTimeout / 3));
    }

    /** How long all three rounds of a child's opening may take. */
    public long childOpeningTimeout() {
        return 2 * responseTimeout;
    }
}
