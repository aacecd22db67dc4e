package dev.sluice.core.internal.updating;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Objection;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Refusal;
import dev.sluice.core.internal.record.Review;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the peer's proposal, with an acceptance or with a signed refusal. */
public final class Answering {
    private Answering() {}

    /** The user's word on one payment of the proposal under review. */
    public static void decide(
            Step step, ChannelRecord channel, Ticket ticket, Incoming asked, int index, @Nullable String refusal) {
        Review review = channel.live.review;
        // A peer can put other operations under the same version, so the answer names the whole proposal.
        if (review == null
                || !review.proposal().equals(asked)
                || review.cleared() != index
                || step.now >= review.deadline()) {
            throw new RefusedException(Reason.TIMED_OUT, "the payment has expired, or was answered already");
        }
        if (refusal == null) {
            List<Ticket> approvers = Stream.concat(review.approvers().stream(), Stream.of(ticket))
                    .toList();
            channel.live.review = new Review(review.proposal(), review.deadline(), index + 1, false, approvers);
        } else if (UpdateRules.maySign(step, channel)) {
            refuse(step, channel, review, index, new RefusedException(Reason.DECLINED, refusal));
        }
    }

    static void answer(Step step, ChannelRecord channel, Review review) {
        Incoming proposal = review.proposal();
        List<ChannelRecord> children = new ArrayList<>();
        State state = channel.state();
        for (int index = 0; index < proposal.ops().size(); index++) {
            Op op = proposal.ops().get(index);
            try {
                State before = state;
                state = Operations.apply(step, channel.params, before, op, 1 - channel.member);
                Consent.check(step, channel, before, op, children);
            } catch (RefusedException e) {
                if (!takesOwnTurn(step, channel, proposal)) {
                    refuse(step, channel, review, index, e);
                }
                return;
            }
        }
        state = state.withVersion(proposal.version());
        Bytes digest = step.digest(channel, new Statement.Agreement(state));
        if (!UpdateRules.isSignedByPeer(step, channel, digest, proposal.signature())) {
            Outcomes.dropReview(step, channel, "the peer's signature is wrong");
        } else if (isClearedByUser(step, channel, review)) {
            Bytes signature = step.sign(channel, digest);
            channel.highestSigned = state.version();
            channel.live.justRefused = false;
            channel.live.review = null;
            step.send(channel.peer(), new Message.Accept(channel.id, state.version(), signature));
            children.forEach(step::put);
            Outcomes.peersAccepted(step, channel, proposal, state, signature);
            review.approvers().forEach(ticket -> step.reply(ticket, null));
        }
    }

    /** In place of a second refusal in a row, this end's own work supersedes the proposal, or it could starve. */
    private static boolean takesOwnTurn(Step step, ChannelRecord channel, Incoming unacceptable) {
        boolean proposed = channel.live.justRefused
                && channel.proposal == null
                && channel.refusal == null
                && Proposing.propose(step, channel, unacceptable.version());
        if (proposed) {
            channel.live.justRefused = false;
            Outcomes.dropReview(step, channel, "another part of the same update was refused");
        }
        return proposed;
    }

    private static boolean isClearedByUser(Step step, ChannelRecord channel, Review review) {
        List<Op> ops = review.proposal().ops();
        for (int index = review.cleared(); index < ops.size(); index++) {
            if (ops.get(index) instanceof Op.Pay pay && Consent.needsUser(step, channel, pay)) {
                if (step.hasCome(channel, review.deadline())) {
                    refuse(
                            step,
                            channel,
                            review,
                            index,
                            new RefusedException(Reason.TIMED_OUT, "its user did not answer in time"));
                } else if (!review.asked()) {
                    channel.live.review =
                            new Review(review.proposal(), review.deadline(), index, true, review.approvers());
                    step.emit(new Effect.AskPayment(channel.id, review.proposal(), index, pay, review.deadline()));
                }
                return false;
            }
        }
        return true;
    }

    /** Once the peer countersigns this, it knows that its proposal can never be enforced. */
    private static void refuse(Step step, ChannelRecord channel, Review review, int index, RefusedException cause) {
        long refused = review.proposal().version();
        State unchanged = channel.state().withVersion(UpdateRules.nextVersion(channel, refused));
        channel.highestSigned = unchanged.version();
        channel.live.justRefused = true;
        channel.refusal = new Refusal(
                unchanged.version(),
                step.sign(channel, new Statement.Agreement(unchanged)),
                new Objection(refused, index, cause.reason(), String.valueOf(cause.getMessage())));
        Outcomes.dropReview(step, channel, "another part of the same update was refused");
        Proposing.sendPending(step, channel);
    }
}
