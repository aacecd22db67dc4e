package dev.sluice.core.internal.child;

import dev.sluice.chain.Evidence;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.step.Step;
import dev.sluice.model.Funds;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import org.jspecify.annotations.Nullable;

/** The rules under which an intermediary cannot lose money. Rules 2 and 6 are the chain's, in {@link Evidence}. */
public final class ChildRules {
    private ChildRules() {}

    /** Rule 1: certify only once both locks are co-signed. */
    static boolean hasEveryLock(ChannelRecord child) {
        return child.sides().stream().allMatch(Side::wasLocked);
    }

    /** Rule 3 (c): only a member that has vouched for nothing later knows that the opening balances will stand. */
    static boolean hasVouchedForNothing(ChannelRecord child) {
        return child.isEnd() ? child.highestSigned == 0 : !child.opened;
    }

    /** Rule 4: whoever may have released at the opening balances never certifies or opens. */
    static boolean hasNotGivenUp(ChannelRecord child) {
        return child.finalState == null;
    }

    /** Rule 5: one final state, and before certifying only the opening one. */
    public static boolean maySignFinal(ChannelRecord channel, State state) {
        return channel.finalState == null && (channel.opened || state.version() == 0);
    }

    /** Rule 7: trust a final state only while nothing else can conclude before it could be answered. */
    static boolean canStillEnforceFinal(Step step, ChannelRecord child) {
        return step.seesChain(child) && child.live.view != null && child.live.view.isUndisputed();
    }

    /** Rule 8: keep watching while any ledger may still hold the lock. */
    public static boolean isReleasedEverywhere(Step step, ChannelRecord child) {
        return child.sides().stream().noneMatch(side -> Ledgers.mayHoldLock(step.peek(side.ledger()), child.id));
    }

    /** Rule 3: the balances at which this member may release its locks, or null if it may not yet. */
    static @Nullable Funds releasableAt(Step step, ChannelRecord child) {
        ChainView view = child.live.view;
        if (view != null && view.isConcluded()) {
            return view.settled().state().balances();
        }
        SignedState finalState = child.finalState;
        if (finalState == null) {
            return null;
        }
        if (finalState.state().version() == 0 && hasVouchedForNothing(child)) {
            return child.params.opening();
        }
        return child.allSignedFinal() != null && canStillEnforceFinal(step, child)
                ? finalState.state().balances()
                : null;
    }
}
