package dev.sluice.core.internal.client;

import dev.sluice.api.Channel;
import dev.sluice.api.Receipt;
import dev.sluice.core.internal.record.Op;
import dev.sluice.model.Amount;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A payment operation, from this party's side. */
class TransferView implements Receipt {
    private final ChannelHandle channel;
    private final Op.Pay pay;
    private final boolean proposedHere;
    private final long version;
    private final @Nullable String id;

    TransferView(ChannelHandle channel, Op.Pay pay, boolean proposedHere, long version, @Nullable String id) {
        this.channel = channel;
        this.pay = pay;
        this.proposedHere = proposedHere;
        this.version = version;
        this.id = id;
    }

    @Override
    public Channel channel() {
        return channel;
    }

    @Override
    public List<Amount> sent() {
        return amounts(proposedHere ? 1 : -1);
    }

    @Override
    public List<Amount> received() {
        return amounts(proposedHere ? -1 : 1);
    }

    @Override
    public String reference() {
        return pay.reference();
    }

    @Override
    public long version() {
        return version;
    }

    @Override
    public Optional<String> id() {
        return Optional.ofNullable(id);
    }

    @Override
    public String toString() {
        return "sent " + sent() + " and received " + received() + " at version " + version;
    }

    private List<Amount> amounts(int sign) {
        return IntStream.range(0, pay.amounts().size())
                .filter(asset -> pay.amounts().get(asset).signum() == sign)
                .mapToObj(asset ->
                        channel.asset(asset).units(pay.amounts().get(asset).abs()))
                .toList();
    }
}
