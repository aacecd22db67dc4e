package dev.sluice.core.internal.opening;

import dev.sluice.api.Offer;
import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.record.Tally;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;

/** The opener's part: get quotes along the path, invite the other end, and make the channel from its answer. */
public final class Offering {
    private static final long DEFAULT_CHALLENGE_SECONDS = 24 * 60 * 60;

    private Offering() {}

    public static void open(Step step, Ticket ticket, Offer offer, Bytes app) {
        List<Bytes> assets = offer.assets().stream().map(Asset::id).toList();
        Checks.require(!assets.isEmpty(), Reason.INVALID, "the offer names no deposit");
        List<Tally> deposits = List.of(Tally.of(offer.deposits()), Tally.of(offer.peerDeposits()));
        Funds opening = Checks.wellFormed(
                () -> Funds.of(assets.size(), (asset, end) -> deposits.get(end).get(assets.get(asset))));
        long challenge = offer.challengePeriod()
                .map(Duration::toSeconds)
                .orElse(Math.min(
                        Math.max(DEFAULT_CHALLENGE_SECONDS, step.policy.shortestChallengeSeconds()),
                        step.policy.longestChallengeSeconds()));
        Bytes seed = step.randomSeed();
        boolean virtual = !offer.intermediaries().isEmpty();
        Draft draft = new Draft(
                new End(step.publicKey(seed), step.policy.account()),
                offer.peer().account(),
                offer.intermediaries(),
                offer.parent().orElse(null),
                assets,
                opening,
                app,
                offer.appData(),
                challenge,
                virtual ? Limits.MAX_TIME : 0);
        Drafts.check(step, draft);
        List<BigInteger> maxFee =
                virtual ? assets.stream().map(Tally.of(offer.maxFees())::get).toList() : draft.noFee();
        String budget = offer.budget().orElse(null);
        Budgeting.requireRoom(step, budget, draft, 0, maxFee);
        ChannelId ledger =
                draft.isLedger() ? null : Ledgers.choose(step, draft.route().get(1), draft, 0, draft.noFee());
        step.put(new Negotiation.Made(
                draft,
                step.now + step.policy.responseTimeout(),
                ticket,
                seed,
                budget,
                offer.loan().toSeconds(),
                maxFee,
                ledger,
                virtual ? null : new Negotiation.Quote(List.of(), draft.noFee()),
                0));
        step.poke(Subject.offer(draft.offerId()));
    }

    static void advance(Step step, Negotiation.Made made) {
        Draft draft = made.draft();
        Subject subject = Subject.offer(draft.offerId());
        Account next = made.quote() == null ? draft.path().get(0) : draft.acceptor();
        if (step.now >= made.deadline()) {
            String what = step.isConnected(next) ? " did not answer the offer in time" : " could not be reached";
            fail(step, made, new RefusedException(Reason.TIMED_OUT, next + what));
        } else if (draft.loanEnd() == Limits.MAX_TIME && !step.seesChain(draft.challengeSeconds())) {
            step.wakeAtChainTime(subject, 0);
            step.wakeAt(subject, made.deadline());
        } else if (step.now < made.resendAt()) {
            step.wakeAt(subject, Math.min(made.resendAt(), made.deadline()));
        } else {
            // The loan counts from the first moment at which the chain's time is known.
            Draft dated = draft.loanEnd() == Limits.MAX_TIME
                    ? draft.withLoanEnd(step.chainTime() + made.loanSeconds())
                    : draft;
            Negotiation.Quote quote = made.quote();
            step.send(
                    next,
                    quote == null
                            ? new Message.QuoteRequest(dated)
                            : new Message.Invite(dated, quote.keys(), made.deadline() - step.now));
            step.put(made.with(dated, quote, step.now + step.policy.retryInterval()));
            step.poke(subject);
        }
    }

    static void onQuote(Step step, Negotiation.Made made, Account from, Negotiation.Quote quote) {
        Draft draft = made.draft();
        if (made.quote() != null || !from.equals(draft.path().get(0))) {
            return;
        }
        try {
            Checks.requireAmounts(quote.fee(), draft.assets().size());
            Checks.require(
                    quote.keys().size() == draft.path().size(), Reason.INVALID, "the quote does not match the path");
            for (int asset = 0; asset < draft.assets().size(); asset++) {
                Checks.require(
                        quote.fee().get(asset).compareTo(made.maxFee().get(asset)) <= 0,
                        Reason.DECLINED,
                        "the intermediaries want a fee of " + quote.fee().get(asset)
                                + " base units, and the offer's maxFee allows "
                                + made.maxFee().get(asset));
            }
            step.put(made.with(draft, quote, 0));
            step.poke(Subject.offer(draft.offerId()));
        } catch (RefusedException e) {
            fail(step, made, e);
        }
    }

    static void onJoin(Step step, Negotiation.Made made, Account from, Bytes key) {
        Draft draft = made.draft();
        Negotiation.Quote quote = made.quote();
        if (quote == null || !from.equals(draft.acceptor())) {
            return;
        }
        try {
            Params params = Checks.wellFormed(() -> draft.params(quote.keys(), key));
            ChannelId id = Checks.wellFormed(() -> step.scheme().channelId(params));
            ChannelRecord channel =
                    new ChannelRecord(id, params, 0, made.keySeed(), Drafts.openBy(step, draft), made.budget());
            if (!draft.isLedger()) {
                channel.right = new Side(draft.route().get(1), made.ledger(), quote.fee(), false);
            }
            Budgeting.reserve(step, channel);
            channel.live.syncedOn = step.book.connection(from);
            step.put(channel);
            step.dropOffer(draft.offerId());
            step.send(from, new Message.Sync(id, channel.signed, false));
            step.reply(made.ticket(), id);
        } catch (RefusedException e) {
            fail(step, made, e);
        }
    }

    static void onDecline(Step step, Negotiation.Made made, Account from, Message.Decline decline) {
        if (from.equals(
                made.quote() == null ? made.draft().path().get(0) : made.draft().acceptor())) {
            fail(step, made, new RefusedException(decline.reason(), from + " refused the offer: " + decline.text()));
        }
    }

    private static void fail(Step step, Negotiation.Made made, RefusedException cause) {
        step.dropOffer(made.draft().offerId());
        step.fail(made.ticket(), cause);
    }
}
