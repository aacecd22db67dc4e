package dev.sluice.benchmarks.rig;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.model.Amount;
import dev.sluice.model.ChannelId;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A channel that pays one way, and a count of what it should have carried. It outlasts its parties' restarts. */
public final class Link {
    /** Well below the 512 unfunded offers that a client takes from one peer. */
    private static final int OPENINGS_AT_ONCE = 128;

    private final Party payer;
    private final Party payee;
    private final ChannelId id;
    private final Amount payerStart;
    private final Amount payeeStart;
    private final AtomicLong paid = new AtomicLong();

    /** Counts from the balances that the channel has now. */
    public Link(Party payer, Party payee, Channel channel) {
        this.payer = payer;
        this.payee = payee;
        this.id = channel.id();
        ChannelStatus status = channel.status();
        this.payerStart = status.balance(LocalChain.COIN);
        this.payeeStart = status.peerBalance(LocalChain.COIN);
    }

    public static Link open(Party payer, Party payee) {
        return open(List.of(payer), payee, 1).get(0);
    }

    /** Opens this many ledger channels to the payee, from each of the payers in turn. */
    public static List<Link> open(List<Party> payers, Party payee, int count) {
        return Waits.results("opening a channel", count, OPENINGS_AT_ONCE, i -> {
            Party payer = payers.get(i % payers.size());
            return payer.openTo(payee).thenApply(channel -> new Link(payer, payee, channel));
        });
    }

    public Channel atPayer() {
        return payer.channel(id);
    }

    public Channel atPayee() {
        return payee.channel(id);
    }

    public void countPayments(long payments) {
        paid.addAndGet(payments);
    }

    /** Fails unless both ends hold exactly what the counted payments leave them. */
    public void check() {
        check(atPayer(), payerStart.minus(Rig.UNIT.times(paid.get())));
        checkPayee();
    }

    public void checkPayee() {
        check(atPayee(), payeeStart.plus(Rig.UNIT.times(paid.get())));
    }

    private void check(Channel end, Amount expected) {
        Amount balance = end.balance(LocalChain.COIN);
        if (!balance.equals(expected)) {
            throw new BenchmarkException("after " + paid + " payments, end " + end.end() + " of channel " + id + " has "
                    + balance + " instead of " + expected);
        }
    }
}
