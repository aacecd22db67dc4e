package dev.sluice.core.internal.opening;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;

/** Routes the messages and timers of an offer to the role that this party has in it. */
public final class Negotiations {
    private Negotiations() {}

    public static void onMessage(Step step, Account from, Message message) {
        if (message instanceof Message.Invite invite) {
            Accepting.onInvite(step, from, invite);
        } else if (message instanceof Message.QuoteRequest request) {
            Brokering.onQuoteRequest(step, from, request.draft());
        } else if (message instanceof Message.Join join
                && step.offer(join.offerId()) instanceof Negotiation.Made made) {
            Offering.onJoin(step, made, from, join.key());
        } else if (message instanceof Message.QuoteReply reply) {
            Negotiation offer = step.offer(reply.offerId());
            if (offer instanceof Negotiation.Made made) {
                Offering.onQuote(step, made, from, reply.quote());
            } else if (offer instanceof Negotiation.Brokered brokered) {
                Brokering.onQuote(step, brokered, from, reply.quote());
            }
        } else if (message instanceof Message.Decline decline) {
            Negotiation offer = step.offer(decline.offerId());
            if (offer instanceof Negotiation.Made made) {
                Offering.onDecline(step, made, from, decline);
            } else if (offer instanceof Negotiation.Brokered brokered) {
                Brokering.onDecline(step, brokered, from, decline);
            }
        }
    }

    /** Sends at once what was waiting for this peer. */
    public static void onConnected(Step step, Account peer) {
        for (Negotiation offer : step.book.offers()) {
            if (offer instanceof Negotiation.Made made && made.draft().route().contains(peer)) {
                step.put(made.with(made.draft(), made.quote(), 0));
                step.poke(Subject.offer(made.draft().offerId()));
            }
        }
    }

    public static void advance(Step step, Negotiation offer) {
        if (offer instanceof Negotiation.Made made) {
            Offering.advance(step, made);
        } else if (step.now >= offer.deadline()) {
            if (offer instanceof Negotiation.Received received
                    && received.ownKey() == null
                    && received.refusal() == null) {
                Drafts.decline(
                        step,
                        offer.draft().opener().account(),
                        offer.draft().offerId(),
                        new RefusedException(RefusedException.Reason.TIMED_OUT, "its user did not answer in time"));
            }
            step.dropOffer(offer.draft().offerId());
        } else {
            step.wakeAt(Subject.offer(offer.draft().offerId()), offer.deadline());
        }
    }

    /** Gives up a channel that has not opened in time, and forgets the offer of one that has. */
    public static void finishOpening(Step step, ChannelRecord channel) {
        ChainView view = channel.live.view;
        if (channel.opened || !channel.isEnd()) {
            if (step.offer(channel.params.key(0)) != null) {
                step.dropOffer(channel.params.key(0));
            }
        }
        if (channel.opened || channel.closing || view == null) {
            return;
        }
        boolean awaitsFinality = channel.isLedger() && view.latest().deposited().covers(channel.params.opening());
        if (channel.isOnChain() || (!awaitsFinality && step.hasCome(channel, channel.openBy))) {
            channel.closing = true;
            channel.live.failure = new RefusedException(
                    RefusedException.Reason.TIMED_OUT,
                    channel.isOnChain() ? "a dispute was registered first" : "it was not funded in time");
        }
    }
}
