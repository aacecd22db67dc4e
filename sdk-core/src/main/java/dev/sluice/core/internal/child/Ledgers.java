package dev.sluice.core.internal.child;

import dev.sluice.chain.Rules;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Questions about the ledger channels that fund children. */
public final class Ledgers {
    private Ledgers() {}

    /** Apps and budgets bound what happens to a channel's money, which a child would escape. */
    static boolean takesLocks(ChannelRecord ledger) {
        return ledger.isLedger()
                && ledger.opened
                && !ledger.isEnding()
                && !ledger.params.hasApp()
                && ledger.budget == null;
    }

    /**
     * A ledger with this neighbour that can fund the child now.
     *
     * @param ownEnd the end of the child that this party stands for on that ledger
     * @param fee what the side of end 0 pays on top
     */
    public static ChannelId choose(Step step, Account neighbour, Draft draft, int ownEnd, List<BigInteger> fee) {
        Collection<ChannelId> candidates =
                draft.parent() != null ? List.of(draft.parent()) : step.book.channelsWith(neighbour);
        RefusedException obstacle = new RefusedException(
                Reason.INVALID,
                "there is no open ledger channel with " + neighbour + " that has these assets and can fund children");
        for (ChannelId id : candidates) {
            ChannelRecord ledger = step.peek(id);
            if (ledger == null
                    || !takesLocks(ledger)
                    || !ledger.peer().equals(neighbour)
                    || !ledger.params.assets().containsAll(draft.assets())) {
                continue;
            }
            if (ledger.state().locks().list().size() >= Limits.MAX_LOCKS) {
                obstacle = new RefusedException(
                        Reason.LIMIT, "the ledger channel with " + neighbour + " holds 256 children already");
            } else if (ledger.state()
                    .balances()
                    .covers(cost(ledger.params, ledger.member != ownEnd, draft.preview(), fee))) {
                return id;
            } else {
                obstacle = new RefusedException(
                        Reason.INSUFFICIENT_FUNDS,
                        "the ledger channel with " + neighbour + " has too little free balance");
            }
        }
        throw obstacle;
    }

    /** What each end of a ledger must have to fund the child and its fee. */
    public static Funds cost(Params ledger, boolean swapped, Params child, List<BigInteger> fee) {
        return Checks.wellFormed(() -> Rules.shares(
                ledger,
                swapped,
                child,
                Funds.of(
                        fee.size(),
                        (asset, end) ->
                                child.opening().get(asset, end).add(end == 0 ? fee.get(asset) : BigInteger.ZERO))));
    }

    /** Whether the lock is in any state of the ledger that could yet decide a payout. */
    static boolean mayHoldLock(@Nullable ChannelRecord ledger, ChannelId child) {
        if (ledger == null) {
            return false;
        }
        ChainView view = ledger.live.view;
        if (view == null) {
            return true;
        }
        if (view.isConcluded()) {
            int index = view.settled().state().locks().indexOf(child);
            return index >= 0 && !view.settled().paidLocks().testBit(index);
        }
        return ledger.state().locks().indexOf(child) >= 0
                || (ledger.proposal != null && ledger.proposal.state().locks().indexOf(child) >= 0)
                || (!view.isUndisputed() && view.latest().state().locks().indexOf(child) >= 0);
    }

    /** Makes every child that the ledger funds, or is about to, due for progress. */
    public static void pokeChildren(Step step, ChannelRecord ledger) {
        Consumer<State> pokeLocks = state -> state.locks().list().forEach(lock -> step.poke(lock.child()));
        pokeLocks.accept(ledger.state());
        ledger.live.childWork.forEach(step::poke);
        if (ledger.proposal != null) {
            pokeLocks.accept(ledger.proposal.state());
        }
        if (ledger.live.view != null) {
            pokeLocks.accept(ledger.live.view.latest().state());
        }
    }
}
