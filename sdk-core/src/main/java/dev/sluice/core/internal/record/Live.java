package dev.sluice.core.internal.record;

import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of a channel's record that a restart may forget. */
public final class Live {
    private static final long[] NO_TIMERS = new long[Wait.values().length];

    /** Null until the backend has caught up with this channel. */
    public @Nullable ChainView view;
    /** The connection on which the peer last showed its newest state. */
    public long syncedOn = -1;

    public boolean missedProposal;
    /** Restored from the store, and not yet compared with the towers' copies. */
    public boolean awaitsTowers;
    /** This end's last answer was a refusal. */
    public boolean justRefused;
    /** The peer refused a lock in this end's last proposal. */
    public boolean lockWasRefused;

    public Backlog queue = Backlog.EMPTY;
    public @Nullable Review review;
    /** On a ledger: children that want a lock added or released. */
    public List<ChannelId> childWork = List.of();

    public boolean creditDeclined;
    /** Whether an earlier attempt at the deposit may yet land, whatever becomes of the next. */
    public boolean depositMayLand;

    /** Forced moves that have been seen in a block, final or not. */
    public List<ForcedMove> landedMoves = List.of();

    public Submissions submissions = Submissions.NONE;
    public Map<Account, TowerLink> towers = Map.of();
    /** Why the opening, or the last deposit, failed. */
    public @Nullable SluiceException failure;

    private long[] timers = NO_TIMERS;

    /** When the timer ends, or 0 if it is not set. */
    public long timer(Wait wait) {
        return timers[wait.ordinal()];
    }

    public void setTimer(Wait wait, long end) {
        if (timer(wait) != end) {
            timers = timers.clone();
            timers[wait.ordinal()] = end;
        }
    }

    public void clearTimer(Wait wait) {
        setTimer(wait, 0);
    }

    Live copy() {
        Live copy = new Live();
        copy.view = view;
        copy.syncedOn = syncedOn;
        copy.missedProposal = missedProposal;
        copy.awaitsTowers = awaitsTowers;
        copy.justRefused = justRefused;
        copy.lockWasRefused = lockWasRefused;
        copy.queue = queue;
        copy.review = review;
        copy.childWork = childWork;
        copy.creditDeclined = creditDeclined;
        copy.depositMayLand = depositMayLand;
        copy.landedMoves = landedMoves;
        copy.submissions = submissions;
        copy.towers = towers;
        copy.failure = failure;
        copy.timers = timers;
        return copy;
    }
}
