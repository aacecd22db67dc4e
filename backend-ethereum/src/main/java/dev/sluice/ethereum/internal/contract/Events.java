package dev.sluice.ethereum.internal.contract;

import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the adjudicator's logs. One that it cannot have written is a {@link FormatException}. */
public final class Events {
    private static final Bytes DEPOSITED = Keccak.ofText("Deposited(bytes32,uint8,uint8,uint128)");
    private static final Bytes WITHDRAWN = Keccak.ofText("Withdrawn(bytes32,uint8,bytes)");
    private static final Bytes DISPUTED = Keccak.ofText("Disputed(bytes32,uint40,uint8,bytes)");
    private static final Bytes CONCLUDED = Keccak.ofText("Concluded(bytes32,bytes)");
    private static final Bytes LOCK_PAID = Keccak.ofText("LockPaid(bytes32,uint8)");
    private static final Bytes CREDITED = Keccak.ofText("Credited(bytes32,address,address,uint256)");
    private static final Set<Bytes> ABOUT_A_CHANNEL =
            Set.of(DEPOSITED, WITHDRAWN, DISPUTED, CONCLUDED, LOCK_PAID, CREDITED);

    /**
     * A payout that failed, and awaits {@link Calldata#claim}.
     *
     * @param asset the asset's id
     * @param payee the account's address
     * @param units the amount
     */
    public record Credit(Bytes asset, Bytes payee, BigInteger units) {}

    private Events() {}

    /** The channel that a log is about, if any. Its id is the log's second topic. */
    public static Optional<ChannelId> channel(List<Bytes> topics) {
        if (topics.size() < 2 || !ABOUT_A_CHANNEL.contains(topics.get(0))) {
            return Optional.empty();
        }
        return Optional.of(new ChannelId(new Unpacker(topics.get(1)).raw(ChannelId.SIZE)));
    }

    /** The record after one of the channel's logs. Start from {@link ChainRecord#untouched} and go in order. */
    public static ChainRecord fold(Params params, ChainRecord before, List<Bytes> topics, Bytes data) {
        Bytes event = topics.isEmpty() ? Bytes.EMPTY : topics.get(0);
        int assets = params.assets().size();
        Unpacker in = new Unpacker(data);
        if (event.equals(DEPOSITED)) {
            int asset = in.count(Packer.WORD, assets - 1);
            int end = in.count(Packer.WORD, 1);
            in.count(Packer.WORD - Packer.AMOUNT, 0);
            BigInteger rise = in.big(Packer.AMOUNT).subtract(before.deposited().get(asset, end));
            return before.withTotals(before.deposited().plus(asset, end, rise), before.withdrawn());
        } else if (event.equals(WITHDRAWN)) {
            int beneficiary = in.count(Packer.WORD, 1);
            State state = Packed.readState(in.lastBytes(), assets);
            Funds withdrawn = Funds.of(
                    assets,
                    (asset, end) -> (end == beneficiary ? state.released() : before.withdrawn()).get(asset, end));
            return before.with(Phase.OPEN, state, 0, 0).withTotals(before.deposited(), withdrawn);
        } else if (event.equals(DISPUTED)) {
            long deadline = in.number(Packer.WORD, Limits.MAX_TIME);
            int moves = in.count(Packer.WORD, Limits.MAX_FORCED_MOVES);
            return before.with(Phase.DISPUTED, Packed.readState(in.lastBytes(), assets), deadline, moves);
        } else if (event.equals(CONCLUDED)) {
            return before.with(Phase.CONCLUDED, Packed.readState(in.lastBytes(), assets), 0, 0);
        } else if (event.equals(LOCK_PAID)) {
            return before.withLockPaid(in.count(Packer.WORD, Limits.MAX_LOCKS - 1));
        }
        return before;
    }

    /** The failed payout that a log reports, if it does. */
    public static Optional<Credit> credit(List<Bytes> topics, Bytes data) {
        if (topics.size() != 3 || !topics.get(0).equals(CREDITED)) {
            return Optional.empty();
        }
        Unpacker in = new Unpacker(data);
        return Optional.of(
                new Credit(in.addressWord(), new Unpacker(topics.get(2)).addressWord(), in.big(Packer.WORD)));
    }
}
