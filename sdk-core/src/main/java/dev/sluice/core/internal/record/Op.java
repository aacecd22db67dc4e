package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import java.math.BigInteger;
import java.util.List;

/** One change that a proposal asks for. Both ends derive the new state from these. */
public sealed interface Op {
    /** Per asset, what the proposer pays; a negative amount is what it asks for. */
    record Pay(List<BigInteger> amounts, String reference) implements Op {
        public boolean isRequest() {
            for (BigInteger amount : amounts) {
                if (amount.signum() < 0) {
                    return true;
                }
            }
            return false;
        }
    }

    record Move(Position<Bytes> to) implements Op {}

    /** The proposer stands for the child's end 0, and pays the fee, which is per asset of the child. */
    record AddLock(ChannelId child, Params params, List<BigInteger> fee) implements Op {}

    /** The shares are in the ledger's assets and ends. */
    record ReleaseLock(ChannelId child, Funds shares) implements Op {}

    /** Raises the proposer's credited deposits to these totals. */
    record Credit(List<BigInteger> totals) implements Op {}

    record Withdraw(int asset, BigInteger units) implements Op {}

    record Stop() implements Op {}
}
