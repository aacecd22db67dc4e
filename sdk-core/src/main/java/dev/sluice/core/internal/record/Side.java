package dev.sluice.core.internal.record;

import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A child's tie to one neighbour on its path.
 *
 * @param ledger the ledger with that neighbour, once it is known
 * @param fee per asset of the child, what is paid with the lock, towards end 1
 * @param wasLocked whether the lock has ever been co-signed
 */
public record Side(Account neighbour, @Nullable ChannelId ledger, List<BigInteger> fee, boolean wasLocked) {
    public Side lockedIn(ChannelId ledgerId) {
        return new Side(neighbour, ledgerId, fee, true);
    }
}
