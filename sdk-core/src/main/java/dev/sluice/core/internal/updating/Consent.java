package dev.sluice.core.internal.updating;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Locking;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import dev.sluice.spi.App;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether this end agrees to an operation that the peer proposes, given that it fits the state. */
final class Consent {
    private Consent() {}

    /**
     * Refuses what this end's own records and policy rule out.
     *
     * @param children collects the records of children as they will be if the proposal is accepted
     */
    static void check(Step step, ChannelRecord channel, State before, Op op, List<ChannelRecord> children) {
        if (op instanceof Op.Pay pay && pay.isRequest()) {
            Budgeting.requireActive(step, channel);
            Checks.require(
                    channel.budget != null || step.policy.hearsRequests(),
                    Reason.DECLINED,
                    "it takes no requests for payment");
        } else if (op instanceof Op.AddLock add) {
            children.add(Locking.checkAdd(step, channel, add, children));
        } else if (op instanceof Op.ReleaseLock release) {
            Checks.require(
                    channel.state().locks().indexOf(release.child()) >= 0,
                    Reason.INVALID,
                    "the lock is not co-signed yet");
            Locking.checkRelease(step, channel, release);
        } else if (op instanceof Op.Credit credit) {
            Checks.require(channel.budget == null, Reason.DECLINED, "it takes no top-ups in this channel");
            Checks.require(isDeposited(channel, credit), Reason.TIMED_OUT, "the deposit is not final on chain yet");
        } else if (op instanceof Op.Stop && channel.params.hasApp()) {
            Checks.require(
                    channel.closing || isOver(step.policy.apps().get(channel.params.app()), before),
                    Reason.DECLINED,
                    "the game is not over");
        }
    }

    /** Whether the user must be asked. A budget is the user's standing answer to requests. */
    static boolean needsUser(Step step, ChannelRecord channel, Op.Pay pay) {
        return pay.isRequest() ? channel.budget == null : step.policy.screensPayments();
    }

    private static boolean isDeposited(ChannelRecord channel, Op.Credit credit) {
        Funds claimed =
                Funds.of(credit.totals().size(), (asset, end) -> credit.totals().get(asset));
        return channel.live.view != null
                && channel.live.view.settled().deposited().covers(claimed, 1 - channel.member);
    }

    private static <T> boolean isOver(@Nullable App<T> app, State state) {
        try {
            return app != null && app.isOver(new Position<>(app.decode(state.appData()), state.balances()));
        } catch (RuntimeException | StackOverflowError | AssertionError e) {
            return false;
        }
    }
}
