package dev.sluice.fabric.internal.contract;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.chain.Rules;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.fabric.internal.common.Entry.Timer;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import java.time.Instant;

/**
 * Keeps periods whole, although an endorsed transaction can be held back for any time and any write to a channel voids
 * the transactions in flight for it. The Fabric page of the manual gives the argument.
 */
final class Periods {
    /** Where a period that has not begun starts. Two of the longest periods fit between it and the end of time. */
    static final long NOT_YET = Limits.MAX_TIME - 2 * Limits.MAX_CHALLENGE_SECONDS;

    /** How often a period can be disturbed for free. Each time can void an honest party's answer. */
    private static final int FREE_CHANGES = 3;

    private Periods() {}

    /** The entry after a call that the rules have accepted. */
    static Entry after(Entry before, Call call, ChainRecord record) {
        Params params = before.params();
        if (call instanceof Call.Settle && before.awaitsStart()) {
            throw new ChainException(Reason.TOO_EARLY, "the dispute's period has not been started");
        }
        if (record.phase() != Phase.DISPUTED) {
            return new Entry(params, record, Timer.SET, 0);
        }
        if (call instanceof Call.Register || call instanceof Call.Move) {
            return new Entry(params, record, Timer.UNSTARTED, 0);
        }
        if (before.changes() < FREE_CHANGES) {
            boolean movesAtStake = call instanceof Call.Refute && params.hasApp() && !before.awaitsStart();
            return new Entry(params, record, movesAtStake ? Timer.UNCONFIRMED : before.timer(), before.changes() + 1);
        }
        // Refutations run out once the newest state is in, so they may restart the period. Deposits never run out.
        if (call instanceof Call.Deposit) {
            throw new ChainException(Reason.WRONG_PHASE, "the disputed channel takes no more deposits in this period");
        }
        return new Entry(
                params, withDeadline(record, NOT_YET + params.challengeSeconds()), Timer.UNSTARTED, FREE_CHANGES);
    }

    /** The entry with its deadline counted from {@code start}, which must not be past on the endorser's clock. */
    static Entry started(Entry before, long start, Instant now) {
        if (!before.awaitsStart()) {
            throw new ChainException(Reason.NOTHING_TO_DO, "the channel has no period to start");
        }
        if (start > now.getEpochSecond() + Functions.MAX_START_LEAD_SECONDS) {
            throw new ChainException(Reason.TOO_EARLY, "the start is too far ahead of an endorser's clock");
        }
        if (Instant.ofEpochSecond(start).isBefore(now)) {
            throw new ChainException(Reason.TOO_LATE, "the start is past on an endorser's clock");
        }
        return new Entry(
                before.params(), withDeadline(before.record(), deadline(before, start)), Timer.SET, before.changes());
    }

    private static long deadline(Entry entry, long start) {
        if (entry.timer() == Timer.UNCONFIRMED) {
            return Math.max(entry.record().deadline(), start);
        }
        return entry.record().moves() == 0
                ? start + entry.params().challengeSeconds()
                : Rules.movesEnd(entry.params(), start);
    }

    private static ChainRecord withDeadline(ChainRecord record, long deadline) {
        return record.with(record.phase(), record.state(), deadline, record.moves());
    }
}
