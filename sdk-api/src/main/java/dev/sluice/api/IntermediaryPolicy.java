package dev.sluice.api;

import dev.sluice.model.Amount;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;

/** The terms on which a party lends its ledger balances to others' virtual channels. It is immutable. */
public final class IntermediaryPolicy {
    private static final int MILLION = 1_000_000;

    private final List<Amount> capitalPerPeer;
    private final List<Amount> flatFees;
    private final int feePartsPerMillion;
    private final Duration shortestChallengePeriod;
    private final Duration longestLoan;

    private IntermediaryPolicy(
            List<Amount> capitalPerPeer,
            List<Amount> flatFees,
            int feePartsPerMillion,
            Duration shortestChallengePeriod,
            Duration longestLoan) {
        this.capitalPerPeer = capitalPerPeer;
        this.flatFees = flatFees;
        this.feePartsPerMillion = feePartsPerMillion;
        this.shortestChallengePeriod = shortestChallengePeriod;
        this.longestLoan = longestLoan;
    }

    /** Lends this asset for no fee, with at most this much of the party's own money locked towards any one peer. */
    public static IntermediaryPolicy lending(Amount capitalPerPeer) {
        return new IntermediaryPolicy(List.of(capitalPerPeer), List.of(), 0, Duration.ZERO, Duration.ofDays(30));
    }

    /** Lends another asset too. */
    public IntermediaryPolicy andLending(Amount capital) {
        return new IntermediaryPolicy(
                Amounts.with(capitalPerPeer, capital),
                flatFees,
                feePartsPerMillion,
                shortestChallengePeriod,
                longestLoan);
    }

    /** Charges this for each channel that has the fee's asset. */
    public IntermediaryPolicy flatFee(Amount fee) {
        return new IntermediaryPolicy(
                capitalPerPeer, Amounts.with(flatFees, fee), feePartsPerMillion, shortestChallengePeriod, longestLoan);
    }

    /** Also charges this share of the channel's total, rounded up. */
    public IntermediaryPolicy feePartsPerMillion(int parts) {
        if (parts < 0 || parts > MILLION) {
            throw new IllegalArgumentException("a proportional fee is 0 to 1,000,000 parts per million");
        }
        return new IntermediaryPolicy(capitalPerPeer, flatFees, parts, shortestChallengePeriod, longestLoan);
    }

    /** Refuses shorter challenge periods. The client's own limits apply as well. */
    public IntermediaryPolicy shortestChallengePeriod(Duration period) {
        return new IntermediaryPolicy(capitalPerPeer, flatFees, feePartsPerMillion, period, longestLoan);
    }

    /** Refuses longer loans. The default is 30 days. */
    public IntermediaryPolicy longestLoan(Duration loan) {
        return new IntermediaryPolicy(capitalPerPeer, flatFees, feePartsPerMillion, shortestChallengePeriod, loan);
    }

    /** The assets that are lent, each with its limit for one peer. */
    public List<Amount> capitalPerPeer() {
        return capitalPerPeer;
    }

    /** The fee for a channel that holds this much in all. */
    public Amount feeFor(Amount total) {
        BigInteger share = total.units()
                .multiply(BigInteger.valueOf(feePartsPerMillion))
                .add(BigInteger.valueOf(MILLION - 1))
                .divide(BigInteger.valueOf(MILLION));
        return flatFees.stream()
                .filter(fee -> fee.asset().equals(total.asset()))
                .reduce(total.asset().units(share), Amount::plus);
    }

    /** The shortest challenge period. */
    public Duration shortestChallengePeriod() {
        return shortestChallengePeriod;
    }

    /** The longest loan. */
    public Duration longestLoan() {
        return longestLoan;
    }
}
