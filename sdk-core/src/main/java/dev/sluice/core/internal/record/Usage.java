package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What a budget has sent and received, or could. */
public record Usage(Tally sent, Tally received) {
    public static final Usage NONE = new Usage(Tally.EMPTY, Tally.EMPTY);

    /** Adds the worst case of a channel: all of this end's deposit and the fee are lost, or all of the peer's is won. */
    public Usage reserving(List<Bytes> assets, Funds opening, int end, List<BigInteger> fee) {
        return new Usage(
                sent.plus(assets, opening.ofEnd(end)).plus(assets, fee), received.plus(assets, opening.ofEnd(1 - end)));
    }

    public Usage reserving(ChannelRecord channel) {
        return reserving(channel.params.assets(), channel.params.opening(), channel.member, fee(channel, true));
    }

    /** Adds what has changed hands in a channel so far. */
    public Usage counting(ChannelRecord channel) {
        List<Bytes> assets = channel.params.assets();
        List<BigInteger> gains = IntStream.range(0, assets.size())
                .mapToObj(asset -> channel.currentState()
                        .balances()
                        .get(asset, channel.member)
                        .subtract(channel.params.opening().get(asset, channel.member)))
                .toList();
        return new Usage(
                sent.plus(
                                assets,
                                gains.stream()
                                        .map(gain -> gain.negate().max(BigInteger.ZERO))
                                        .toList())
                        .plus(assets, fee(channel, false)),
                received.plus(
                        assets,
                        gains.stream().map(gain -> gain.max(BigInteger.ZERO)).toList()));
    }

    public boolean isWithin(Usage limit) {
        return sent.isWithin(limit.sent) && received.isWithin(limit.received);
    }

    private static List<BigInteger> fee(ChannelRecord channel, boolean evenIfUnpaid) {
        Side right = channel.right;
        return right != null && (evenIfUnpaid || right.wasLocked())
                ? right.fee()
                : Collections.nCopies(channel.params.assets().size(), BigInteger.ZERO);
    }
}
