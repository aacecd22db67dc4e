package dev.sluice.core.internal.child;

import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Tally;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** An intermediary's policy, applied to one channel. */
public final class Lending {
    /** The opener counts a loan from its own view of the chain's time, which may be this far ahead. */
    private static final long CLOCK_SLACK_SECONDS = 300;

    private Lending() {}

    /** The fee for each asset, if the policy agrees to these terms. */
    public static List<BigInteger> fee(Step step, Draft draft) {
        IntermediaryPolicy policy = policy(step);
        Checks.require(
                draft.challengeSeconds() >= policy.shortestChallengePeriod().toSeconds(),
                Reason.DECLINED,
                "the challenge period must be at least "
                        + policy.shortestChallengePeriod().toSeconds() + " seconds");
        Checks.require(
                draft.loanEnd() - step.chainTime() - CLOCK_SLACK_SECONDS
                        <= policy.longestLoan().toSeconds(),
                Reason.DECLINED,
                "the loan must be at most " + policy.longestLoan().toSeconds() + " seconds");
        List<BigInteger> fee = new ArrayList<>();
        for (Bytes id : draft.assets()) {
            Asset asset = policy.capitalPerPeer().stream()
                    .map(Amount::asset)
                    .filter(lent -> lent.id().equals(id))
                    .findFirst()
                    .orElseThrow(() -> new RefusedException(Reason.DECLINED, "the asset " + id + " is not lent"));
            BigInteger total = draft.opening().total(fee.size());
            fee.add(Checks.wellFormed(() -> policy.feeFor(asset.units(total))).units());
        }
        return List.copyOf(fee);
    }

    /** Refuses a channel that would lend too much, counting also {@code joining} ones that the book lacks. */
    public static void requireCapital(
            Step step, Draft draft, Account left, Account right, List<ChannelRecord> joining) {
        Tally limit = Tally.of(policy(step).capitalPerPeer());
        for (Account neighbour : List.of(left, right)) {
            Tally lent = step.book
                    .lentTowards(neighbour)
                    .plus(draft.assets(), draft.opening().ofEnd(neighbour.equals(left) ? 1 : 0));
            for (ChannelRecord other : joining) {
                for (int side = 0; side < 2 && !other.isEnd(); side++) {
                    if (other.sides().get(side).neighbour().equals(neighbour)) {
                        lent = lent.plus(
                                other.params.assets(), other.params.opening().ofEnd(1 - side));
                    }
                }
            }
            Checks.require(
                    draft.assets().stream().allMatch(lentWithin(lent, limit)),
                    Reason.DECLINED,
                    "it would lend more than its limit towards " + neighbour);
        }
    }

    /** An intermediary's own fee, and those that it passes on. */
    public static List<BigInteger> sum(List<BigInteger> own, List<BigInteger> onward) {
        return IntStream.range(0, own.size())
                .mapToObj(asset -> own.get(asset).add(onward.get(asset)))
                .toList();
    }

    private static Predicate<Bytes> lentWithin(Tally lent, Tally limit) {
        return asset -> lent.get(asset).compareTo(limit.get(asset)) <= 0;
    }

    private static IntermediaryPolicy policy(Step step) {
        return Checks.present(step.policy.intermediary(), Reason.DECLINED, "it does not serve as an intermediary");
    }
}
