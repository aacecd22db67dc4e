package dev.sluice.core.internal.opening;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import org.jspecify.annotations.Nullable;

/** The other end's part: check an offer, put it to the user, and answer. */
public final class Accepting {
    private Accepting() {}

    static void onInvite(Step step, Account from, Message.Invite invite) {
        Draft draft = invite.draft();
        if (!from.equals(draft.opener().account()) || !step.policy.account().equals(draft.acceptor())) {
            return;
        }
        Negotiation known = step.offer(draft.offerId());
        if (known != null) {
            if (known instanceof Negotiation.Received received
                    && received.draft().equals(draft)) {
                sendAnswer(step, received);
            }
            return;
        }
        try {
            Checks.require(step.policy.hearsOffers(), Reason.DECLINED, "it takes no offers");
            Drafts.requireRoom(step, from);
            Drafts.check(step, draft);
            Checks.require(
                    invite.keys().size() == draft.path().size(), Reason.INVALID, "the keys do not match the path");
            Checks.require(
                    draft.app().isEmpty() || step.policy.apps().containsKey(draft.app()),
                    Reason.DECLINED,
                    "it does not know the app");
            if (!draft.isLedger()) {
                Ledgers.choose(step, lastHop(draft), draft, 1, draft.noFee());
            }
            long deadline = step.now + Math.min(invite.millisLeft(), step.policy.responseTimeout());
            step.put(new Negotiation.Received(draft, deadline, invite.keys(), null, null));
            step.poke(Subject.offer(draft.offerId()));
            step.emit(new Effect.AskOffer(draft, deadline));
        } catch (RefusedException e) {
            Drafts.decline(step, from, draft.offerId(), e);
        }
    }

    public static void accept(Step step, Ticket ticket, Draft draft, @Nullable String budget) {
        Negotiation.Received offer = Checks.present(
                unanswered(step, draft), Reason.TIMED_OUT, "the offer has expired, or was answered already");
        try {
            Budgeting.requireRoom(step, budget, draft, 1, draft.noFee());
            Bytes seed = step.randomSeed();
            Bytes key = step.publicKey(seed);
            Params params = Checks.wellFormed(() -> draft.params(offer.keys(), key));
            ChannelId id = Checks.wellFormed(() -> step.scheme().channelId(params));
            ChannelRecord channel = new ChannelRecord(id, params, 1, seed, Drafts.openBy(step, draft), budget);
            if (!draft.isLedger()) {
                channel.left = new Side(lastHop(draft), draft.parent(), draft.noFee(), false);
            }
            Budgeting.reserve(step, channel);
            step.put(channel);
            answer(step, offer, key, null);
            step.reply(ticket, id);
        } catch (RefusedException e) {
            answer(step, offer, null, e);
            step.fail(ticket, e);
        }
    }

    public static void refuse(Step step, Draft draft, String reason) {
        Negotiation.Received offer = unanswered(step, draft);
        if (offer != null) {
            answer(step, offer, null, new RefusedException(Reason.DECLINED, reason));
        }
    }

    private static Negotiation.@Nullable Received unanswered(Step step, Draft draft) {
        return step.offer(draft.offerId()) instanceof Negotiation.Received offer
                        && offer.draft().equals(draft)
                        && offer.ownKey() == null
                        && offer.refusal() == null
                        && step.now < offer.deadline()
                ? offer
                : null;
    }

    private static void answer(
            Step step, Negotiation.Received offer, @Nullable Bytes key, @Nullable RefusedException refusal) {
        Negotiation.Received answered =
                new Negotiation.Received(offer.draft(), offer.deadline(), offer.keys(), key, refusal);
        step.put(answered);
        sendAnswer(step, answered);
    }

    private static void sendAnswer(Step step, Negotiation.Received offer) {
        Account opener = offer.draft().opener().account();
        if (offer.ownKey() != null) {
            step.send(opener, new Message.Join(offer.draft().offerId(), offer.ownKey()));
        } else if (offer.refusal() != null) {
            Drafts.decline(step, opener, offer.draft().offerId(), offer.refusal());
        }
    }

    private static Account lastHop(Draft draft) {
        return draft.route().get(draft.path().size());
    }
}
