package dev.sluice.core.internal.closing;

import dev.sluice.chain.Evidence;
import dev.sluice.core.internal.child.ChildRules;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Signatures;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.List;
import java.util.Objects;

/**
 * Collects every member's signature on one final state. Members pass what they hold to their contacts. A final state
 * at version 0 is how an opening is given up.
 */
public final class Finalizing {
    private Finalizing() {}

    public static void onFinality(Step step, ChannelRecord channel, Account from, SignedState offered) {
        State state = offered.state();
        SignedState held =
                channel.finalState != null && channel.finalState.state().equals(state) ? channel.finalState : null;
        if (held == null
                && !(ChildRules.maySignFinal(channel, state) && isUpToDate(step, channel) && fits(channel, state))) {
            return;
        }
        Bytes digest = step.digest(channel, new Statement.Agreement(state));
        List<Bytes> before = held != null ? held.signatures() : Signatures.none(channel.params.members());
        List<Bytes> merged = Signatures.merge(
                before,
                offered.signatures(),
                member -> step.isSignedBy(
                        channel, member, digest, offered.signatures().get(member)));
        if (held == null) {
            if (!agrees(step, channel, state, merged)) {
                return;
            }
            merged = Signatures.with(merged, channel.member, step.sign(channel, digest));
        }
        boolean changed = !merged.equals(before);
        if (changed) {
            channel.finalState = new SignedState(state, merged, List.of());
        }
        for (Account contact : channel.contacts()) {
            if (contact.equals(from) ? Signatures.hasMoreThan(merged, offered.signatures()) : changed) {
                send(step, channel, contact);
            }
        }
    }

    /** Takes a tower's word that the channel has ended, if every member has signed it. */
    public static void learn(Step step, ChannelRecord channel, SignedState allSigned) {
        try {
            Evidence.requireFinal(step.scheme(), channel.id, channel.params, allSigned);
        } catch (ChainException e) {
            return;
        }
        if (channel.allSignedFinal() == null) {
            channel.finalState = allSigned;
        }
    }

    public static void advance(Step step, ChannelRecord channel) {
        boolean stopped = channel.state().stage() == State.Stage.STOPPED;
        boolean givesUp = !channel.opened && channel.closing && isStillAtOpening(channel);
        if (channel.finalState == null && (stopped || givesUp) && isUpToDate(step, channel)) {
            State state = channel.state().withStage(State.Stage.FINAL);
            List<Bytes> own = Signatures.with(
                    Signatures.none(channel.params.members()),
                    channel.member,
                    step.sign(channel, new Statement.Agreement(state)));
            channel.finalState = new SignedState(state, own, List.of());
            channel.contacts().forEach(contact -> send(step, channel, contact));
        }
        boolean othersMayNeedIt = channel.finalState != null
                && !(channel.isLedger() && channel.allSignedFinal() != null)
                && !(channel.live.view != null && channel.live.view.isConcluded());
        if (othersMayNeedIt && step.isTimeToRepeat(channel, Wait.RESEND_FINAL)) {
            channel.contacts().forEach(contact -> send(step, channel, contact));
        }
    }

    private static boolean agrees(Step step, ChannelRecord channel, State state, List<Bytes> signatures) {
        if (!channel.opened) {
            // Any member may give up an opening, and then it cannot succeed.
            return isStillAtOpening(channel) && signatures.stream().anyMatch(signature -> !signature.isEmpty());
        }
        if (!channel.isEnd()) {
            return Signatures.isComplete(signatures.subList(0, 2));
        }

        return !signatures.get(1 - channel.member).isEmpty()
                && isNewest(channel, state)
                && (channel.state().stage() == State.Stage.STOPPED || hasNothingAtStake(step, channel));
    }

    /** A final state overrides a dispute, and with it a move that is about to be forced or a newer state that a tower has shown. */
    private static boolean hasNothingAtStake(Step step, ChannelRecord channel) {
        return channel.state().version() == 0
                && (!channel.params.hasApp() || channel.highestSigned == 0)
                && !channel.isOnChain()
                && step.seesChain(channel);
    }

    /** A channel that never opened here may have gone further, by forced moves or after this store was backed up. */
    private static boolean isStillAtOpening(ChannelRecord channel) {
        return channel.live.view != null && channel.live.view.latest().state().version() == 0;
    }

    private static boolean isUpToDate(Step step, ChannelRecord channel) {
        return channel.live.view != null && step.hasHeardTowers(channel);
    }

    private static boolean isNewest(ChannelRecord channel, State state) {
        return state.equals(channel.state().withStage(State.Stage.FINAL));
    }

    private static boolean fits(ChannelRecord channel, State state) {
        try {
            Evidence.requireWellFormed(channel.params, state);
            return state.stage() == State.Stage.FINAL;
        } catch (ChainException e) {
            return false;
        }
    }

    private static void send(Step step, ChannelRecord channel, Account to) {
        step.send(to, new Message.Finality(channel.id, Objects.requireNonNull(channel.finalState)));
    }
}
