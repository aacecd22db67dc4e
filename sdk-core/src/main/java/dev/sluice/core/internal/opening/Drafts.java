package dev.sluice.core.internal.opening;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;

/** The checks that every member makes of a channel's terms, and the limits on offers. */
final class Drafts {
    private static final int MAX_PENDING_PER_PEER = 512;
    private static final int MAX_PENDING = 4096;

    private Drafts() {}

    static void check(Step step, Draft draft) {
        Checks.require(
                draft.parent() == null || draft.path().isEmpty(),
                Reason.INVALID,
                "a sub-channel has no intermediaries");
        Checks.require(
                new HashSet<>(draft.route()).size() == draft.route().size(),
                Reason.INVALID,
                "an account appears twice in the channel");
        Checks.wellFormed(draft::preview);
        Checks.require(
                !draft.isLedger()
                        || !draft.opening().isZero(0)
                        || !draft.opening().isZero(1),
                Reason.INVALID,
                "a ledger channel needs a deposit");
        long shortest = step.policy.shortestChallengeSeconds();
        long longest = step.policy.longestChallengeSeconds();
        Checks.require(
                draft.challengeSeconds() >= shortest && draft.challengeSeconds() <= longest,
                Reason.DECLINED,
                "the challenge period must be from " + shortest + " to " + longest + " seconds");
        Checks.require(
                draft.path().isEmpty() || draft.loanEnd() > step.chainTime(), Reason.INVALID, "the loan has ended");
        Checks.require(
                draft.path().isEmpty()
                        || draft.app().isEmpty()
                        || draft.loanEnd() - step.chainTime() > 2 * draft.challengeSeconds(),
                Reason.INVALID,
                "an app channel's loan must be longer than two challenge periods, or no move could be forced");
    }

    /** Peers with an open channel are served even when strangers have used up the common allowance. */
    static void requireRoom(Step step, Account from) {
        List<Account> senders = new ArrayList<>(step.book.unfundedOpeners());
        for (Negotiation offer : step.book.offers()) {
            if (offer instanceof Negotiation.Received received && received.ownKey() == null) {
                senders.add(received.draft().opener().account());
            } else if (offer instanceof Negotiation.Brokered brokered) {
                senders.add(brokered.leftNeighbour());
            }
        }
        Checks.require(
                Collections.frequency(senders, from) < MAX_PENDING_PER_PEER,
                Reason.LIMIT,
                "512 offers from this account are unanswered or unfunded");
        Checks.require(
                senders.size() < MAX_PENDING
                        || step.book.channelsWith(from).stream()
                                .map(step::peek)
                                .anyMatch(channel -> channel != null && channel.opened),
                Reason.LIMIT,
                "too many offers are unanswered or unfunded");
    }

    static void decline(Step step, Account to, Bytes offerId, RefusedException cause) {
        step.send(to, new Message.Decline(offerId, cause.reason(), String.valueOf(cause.getMessage())));
    }

    static long openBy(Step step, Draft draft) {
        return step.now + (draft.isLedger() ? step.policy.fundingTimeout() : step.policy.childOpeningTimeout());
    }
}
