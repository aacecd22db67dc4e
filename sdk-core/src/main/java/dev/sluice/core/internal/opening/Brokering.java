package dev.sluice.core.internal.opening;

import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.child.Lending;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/** An intermediary's part of the quote round. It commits to nothing until its first lock. */
final class Brokering {
    private Brokering() {}

    static void onQuoteRequest(Step step, Account from, Draft draft) {
        int position = draft.path().indexOf(step.policy.account());
        if (position < 0 || !draft.route().get(position).equals(from)) {
            return;
        }
        Negotiation known = step.offer(draft.offerId());
        if (known != null) {
            if (known instanceof Negotiation.Brokered brokered
                    && brokered.draft().equals(draft)) {
                pass(step, brokered);
            }
            return;
        }
        try {
            Drafts.requireRoom(step, from);
            Drafts.check(step, draft);
            if (!step.seesChain(draft.challengeSeconds())) {
                // The loan cannot be judged yet, and the opener will ask again.
                return;
            }
            List<BigInteger> fee = Lending.fee(step, draft);
            Account right = draft.route().get(position + 2);
            Lending.requireCapital(step, draft, from, right, List.of());
            Ledgers.choose(step, from, draft, 1, fee);
            Ledgers.choose(step, right, draft, 0, draft.noFee());
            boolean last = position == draft.path().size() - 1;
            Negotiation.Brokered brokered = new Negotiation.Brokered(
                    draft,
                    step.now + step.policy.childOpeningTimeout(),
                    position,
                    step.randomSeed(),
                    fee,
                    last ? new Negotiation.Quote(List.of(), draft.noFee()) : null);
            step.put(brokered);
            step.poke(Subject.offer(draft.offerId()));
            pass(step, brokered);
        } catch (RefusedException e) {
            Drafts.decline(step, from, draft.offerId(), e);
        }
    }

    static void onQuote(Step step, Negotiation.Brokered brokered, Account from, Negotiation.Quote onward) {
        if (brokered.onward() == null && from.equals(brokered.rightNeighbour())) {
            Checks.requireAmounts(onward.fee(), brokered.ownFee().size());
            Checks.require(
                    onward.keys().size() == brokered.draft().path().size() - brokered.position() - 1,
                    RefusedException.Reason.INVALID,
                    "the quote does not match the path");
            Negotiation.Brokered quoted = new Negotiation.Brokered(
                    brokered.draft(),
                    brokered.deadline(),
                    brokered.position(),
                    brokered.keySeed(),
                    brokered.ownFee(),
                    onward);
            step.put(quoted);
            pass(step, quoted);
        }
    }

    static void onDecline(Step step, Negotiation.Brokered brokered, Account from, Message.Decline decline) {
        if (brokered.onward() == null && from.equals(brokered.rightNeighbour())) {
            step.dropOffer(decline.offerId());
            step.send(
                    brokered.leftNeighbour(),
                    new Message.Decline(
                            decline.offerId(), decline.reason(), "further along the path: " + decline.text()));
        }
    }

    private static void pass(Step step, Negotiation.Brokered brokered) {
        Negotiation.Quote onward = brokered.onward();
        if (onward == null) {
            step.send(brokered.rightNeighbour(), new Message.QuoteRequest(brokered.draft()));
        } else {
            List<Bytes> keys = Stream.concat(Stream.of(step.publicKey(brokered.keySeed())), onward.keys().stream())
                    .toList();
            step.send(
                    brokered.leftNeighbour(),
                    new Message.QuoteReply(
                            brokered.draft().offerId(),
                            new Negotiation.Quote(keys, Lending.sum(brokered.ownFee(), onward.fee()))));
        }
    }
}
