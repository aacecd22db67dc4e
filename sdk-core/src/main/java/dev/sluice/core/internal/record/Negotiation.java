package dev.sluice.core.internal.record;

import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An offer that is not yet a channel. No money depends on it, so it is not stored. */
public sealed interface Negotiation {
    Draft draft();

    /** The local time at which it is dropped. */
    long deadline();

    /** What the intermediaries from some point on have answered: their keys, and their fees together. */
    record Quote(List<Bytes> keys, List<BigInteger> fee) {}

    /**
     * This party's own offer.
     *
     * @param ledger the ledger that will fund a child
     * @param quote null until the intermediaries have answered
     */
    record Made(
            Draft draft,
            long deadline,
            Ticket ticket,
            Bytes keySeed,
            @Nullable String budget,
            long loanSeconds,
            List<BigInteger> maxFee,
            @Nullable ChannelId ledger,
            @Nullable Quote quote,
            long resendAt)
            implements Negotiation {
        public Made with(Draft nextDraft, @Nullable Quote nextQuote, long nextResendAt) {
            return new Made(
                    nextDraft, deadline, ticket, keySeed, budget, loanSeconds, maxFee, ledger, nextQuote, nextResendAt);
        }
    }

    /** A peer's offer, and the answer if one was given: this party's key, or the reason for refusing. */
    record Received(
            Draft draft,
            long deadline,
            List<Bytes> keys,
            @Nullable Bytes ownKey,
            @Nullable RefusedException refusal) implements Negotiation {}

    /**
     * Others' offer that this party has quoted for as an intermediary.
     *
     * @param position its place in the draft's path
     * @param onward null until the intermediaries after it have answered
     */
    record Brokered(
            Draft draft,
            long deadline,
            int position,
            Bytes keySeed,
            List<BigInteger> ownFee,
            @Nullable Quote onward) implements Negotiation {
        public Account leftNeighbour() {
            return draft.route().get(position);
        }

        public Account rightNeighbour() {
            return draft.route().get(position + 2);
        }
    }
}
