package dev.sluice.core.internal.dispute;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.model.Lock;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.ArrayList;
import java.util.List;

/** Registers, refutes, concludes and collects. */
public final class Disputes {
    /** These keep one claim within a transaction; the rest follow in the next. */
    private static final int MAX_CLAIMS = 16;

    private static final int MAX_CLAIM_APP_BYTES = 16 * 1024;

    private Disputes() {}

    public static void advance(Step step, ChannelRecord channel) {
        ChainView view = channel.live.view;
        if (view == null) {
            return;
        }
        ChainRecord latest = view.latest();
        switch (latest.phase()) {
            case OPEN -> start(step, channel, latest);
            case DISPUTED -> pursue(step, channel, latest);
            case CONCLUDED -> {
                if (!unpaidChildren(step, latest).isEmpty()) {
                    settle(step, channel, latest);
                }
            }
        }
    }

    private static void start(Step step, ChannelRecord channel, ChainRecord latest) {
        SignedState allSigned = channel.allSignedFinal();
        if (allSigned != null) {
            if (channel.disputing
                    || (channel.isLedger()
                            && (sendsFinalFirst(channel)
                                    || step.hasWaited(channel, Wait.OTHER_SENDER, step.policy.responseTimeout())))) {
                step.submit(
                        channel,
                        Call.Finalize.class,
                        Long.MAX_VALUE,
                        () -> new Call.Finalize(channel.params, allSigned));
            }
        } else if (channel.disputing) {
            step.submit(channel, Call.Register.class, Long.MAX_VALUE, () -> {
                SignedState signed = channel.state().version() > latest.state().version()
                        ? channel.signed
                        : SignedState.unsigned(latest.state());
                return new Call.Register(
                        channel.params,
                        signed,
                        channel.member,
                        step.sign(channel, new Statement.Dispute(signed.state().version())));
            });
        }
    }

    /** One transaction is enough, so the end that proposed to stop pays for it. */
    private static boolean sendsFinalFirst(ChannelRecord ledger) {
        long version = ledger.state().version();
        return version == 0 ? ledger.closing || !ledger.opened : version % 2 == ledger.member;
    }

    private static void pursue(Step step, ChannelRecord channel, ChainRecord latest) {
        Effect.Submit answer =
                Refutations.answer(channel.id, channel.params, channel.evidence(), latest, step.chainTime(), false);
        if (answer != null) {
            step.submit(channel, answer.call().getClass(), answer.deadline(), answer::call);
        }
        boolean timeIsUp = step.hasComeOnChain(channel, Rules.settlesAt(channel.params, latest));
        // Whoever started the dispute gets a moment to pay for its end.
        if (timeIsUp
                && answer == null
                && (channel.disputing || step.hasWaited(channel, Wait.OTHER_SENDER, step.policy.retryInterval()))) {
            settle(step, channel, latest);
        }
    }

    private static void settle(Step step, ChannelRecord channel, ChainRecord latest) {
        step.submit(
                channel,
                Call.Settle.class,
                Long.MAX_VALUE,
                () -> new Call.Settle(channel.params, latest.state(), unpaidChildren(step, latest)));
    }

    private static List<Call.Outcome> unpaidChildren(Step step, ChainRecord ledger) {
        List<Call.Outcome> outcomes = new ArrayList<>();
        List<Lock> locks = ledger.state().locks().list();
        int bytes = 0;
        for (int i = 0; i < locks.size() && outcomes.size() < MAX_CLAIMS && bytes < MAX_CLAIM_APP_BYTES; i++) {
            ChannelRecord child = ledger.paidLocks().testBit(i)
                    ? null
                    : step.peek(locks.get(i).child());
            if (child != null
                    && child.live.view != null
                    && child.live.view.latest().phase() == ChainRecord.Phase.CONCLUDED) {
                State outcome = child.live.view.latest().state();
                outcomes.add(new Call.Outcome(child.params, outcome));
                bytes += child.params.appData().size() + outcome.appData().size();
            }
        }
        return outcomes;
    }
}
