package dev.sluice.ethereum.internal.follow;

import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.model.Params;

/** The gas that an account must be able to pay for to see one channel's dispute through. */
final class DisputeGas {
    /** Covers a registration and a forced move, and the payouts of a small channel. */
    private static final long LEAST = 1_500_000;
    /** A registration, and the work of a concluding call before its payouts. */
    private static final long BESIDES_PAYOUTS = 500_000;

    // What the adjudicator demands up front for each payout.
    private static final long COIN_PAYOUT = 180_000;
    private static final long TOKEN_PAYOUT = 380_000;

    private DisputeGas() {}

    /** Each asset may be paid to both ends, and a gas limit is an eighth above the estimate. */
    static long of(Params params) {
        long payouts = params.assets().stream()
                .mapToLong(asset -> 2 * (asset.equals(EthereumScheme.NATIVE_ASSET) ? COIN_PAYOUT : TOKEN_PAYOUT))
                .sum();
        return Math.max(LEAST, (BESIDES_PAYOUTS + payouts) * 9 / 8);
    }
}
