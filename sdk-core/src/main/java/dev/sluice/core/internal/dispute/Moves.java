package dev.sluice.core.internal.dispute;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.record.Backlog;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.ForcedMove;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Signatures;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.updating.Operations;
import dev.sluice.core.internal.updating.Outcomes;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.List;
import java.util.stream.Stream;

/** App moves: offered to the peer while it answers, and forced on chain when it does not. */
public final class Moves {
    private Moves() {}

    public static void make(Step step, ChannelRecord channel, Ticket ticket, Position<Bytes> to) {

        ChainView view = channel.live.view;
        boolean concluded = view != null && view.latest().phase() == ChainRecord.Phase.CONCLUDED;
        Checks.require(
                !concluded && channel.state().stage() == State.Stage.OPEN && mayStillBePlayed(channel),
                Reason.CLOSED,
                "the channel is closing");
        Operations.requireLegalMove(step, channel.params, channel.currentState(), to, channel.member);
        if (channel.isOnChain()) {
            Checks.require(
                    channel.forcedMoves.stream()
                            .noneMatch(move -> startsHere(move, movesSoFar(channel), channel.currentState())),
                    Reason.LIMIT,
                    "another move is under way");
            force(channel, channel.currentState(), new Entry(new Op.Move(to), ticket));
        } else {
            // On chain a move defends a stake that the budget has already paid for.
            Budgeting.requireActive(step, channel);
            Checks.require(unsignedMoves(channel).isEmpty(), Reason.LIMIT, "another move is under way");
            channel.live.queue = channel.live.queue.plus(new Entry(new Op.Move(to), ticket));
            channel.live.clearTimer(Wait.MOVE);
        }
    }

    public static void advance(Step step, ChannelRecord channel) {
        List<Entry> unsigned = unsignedMoves(channel);
        if (!unsigned.isEmpty()
                && channel.opened
                && !channel.isFrozen()
                && step.hasWaited(channel, Wait.MOVE, patience(step, channel.params))) {
            channel.disputing = true;
        }
        ChainView view = channel.live.view;
        if (!channel.isOnChain() || view == null) {
            return;
        }
        for (Entry entry : unsigned) {
            if (channel.forcedMoves.isEmpty()) {
                force(channel, channel.state(), entry);
            }
        }
        channel.live.queue = Backlog.EMPTY.plusAll(channel.live.queue.toList().stream()
                .filter(entry -> !unsigned.contains(entry))
                .toList());
        if (!channel.opened && view.latest().moves() > 0) {
            step.emit(new Effect.Warn(
                    "channel " + channel.id + " never opened here, but the peer is forcing moves in it on chain"));
        }
        if (!view.isUndisputed()) {
            for (ForcedMove move : channel.forcedMoves) {
                pursue(step, channel, view.latest(), move);
                report(step, channel, view.settled(), move);
            }
        }
    }

    public static void onForced(ChannelRecord channel, Call.Move call) {
        channel.forcedMoves.stream()
                .filter(move -> move.to().equals(call.to()) && move.from().equals(position(call.from())))
                .forEach(move -> setLanded(channel, move, true));
    }

    /** Moves stay listed until the channel ends, so one that a reorganisation undoes is sent again. */
    private static void pursue(Step step, ChannelRecord channel, ChainRecord latest, ForcedMove move) {
        if (shows(latest, move)) {
            setLanded(channel, move, true);
        } else if (Rules.isRefutable(latest, step.chainTime())) {
            step.hasComeOnChain(channel, latest.deadline());
        } else if (startsHere(move, latest.moves(), latest.state())) {
            setLanded(channel, move, false);
            if (Rules.isMovable(channel.params, latest, step.chainTime())) {
                step.submit(
                        channel,
                        Call.Move.class,
                        Rules.settlesAt(channel.params, latest),
                        () -> new Call.Move(
                                channel.params,
                                latest.state(),
                                move.to(),
                                channel.member,
                                step.sign(channel, new Statement.Move(Rules.afterMove(latest.state(), move.to()))),
                                latest.state().version() == 0 ? channel.certificates : List.of()));
            }
        }
    }

    /** The caller hears only what no reorganisation can take back. */
    private static void report(Step step, ChannelRecord channel, ChainRecord settled, ForcedMove move) {
        boolean concluded = settled.phase() == ChainRecord.Phase.CONCLUDED;
        boolean isPast = concluded || settled.moves() > move.afterMoves();
        if (shows(settled, move)) {
            step.reply(move.ticket(), null);
        } else if (concluded && position(settled.state()).equals(move.from())) {
            step.fail(move.ticket(), new RefusedException(Reason.CLOSED, "the dispute has ended without the move"));
        } else if (isPast && channel.live.landedMoves.contains(move)) {
            step.reply(move.ticket(), null);
        } else if (concluded || (isPast && !channel.live.submissions.isUnderWay(Call.Move.class))) {
            step.fail(move.ticket(), Outcomes.unknowable("the dispute has gone past the move, with it or without"));
        }
    }

    private static boolean shows(ChainRecord record, ForcedMove move) {
        return record.phase() != ChainRecord.Phase.OPEN
                && position(record.state()).equals(move.to())
                && !startsHere(move, record.moves(), record.state());
    }

    private static void setLanded(ChannelRecord channel, ForcedMove move, boolean landed) {
        channel.live.landedMoves = Stream.concat(
                        channel.live.landedMoves.stream().filter(other -> !other.equals(move)),
                        landed ? Stream.of(move) : Stream.empty())
                .toList();
    }

    /** A final state that not everyone has signed does not stop the peer from forcing moves, so it must not stop the answers. */
    private static boolean mayStillBePlayed(ChannelRecord channel) {
        boolean isCertified = channel.currentState().version() > 0 || Signatures.isComplete(channel.certificates);
        return channel.isOnChain()
                ? (channel.allSignedFinal() == null || movesSoFar(channel) > 0) && isCertified
                : channel.finalState == null;
    }

    /** Moves end with a loan, and can be forced only after a challenge period, so near its end there is less time to wait. */
    private static long patience(Step step, Params params) {
        long spare = params.loanEnd() == 0
                ? Long.MAX_VALUE
                : 1000 * (params.loanEnd() - 2 * params.challengeSeconds() - step.chainTime());
        return Math.min(step.policy.disputeAfter(), Math.max(spare, step.policy.responseTimeout()));
    }

    private static void force(ChannelRecord channel, State from, Entry entry) {
        int after = from.equals(channel.currentState()) ? movesSoFar(channel) : 0;
        ForcedMove move = new ForcedMove(after, position(from), ((Op.Move) entry.op()).to(), entry.ticket());
        // Should the peer's registration be reorganised away, this end makes its own.
        channel.disputing = true;
        channel.forcedMoves =
                Stream.concat(channel.forcedMoves.stream(), Stream.of(move)).toList();
    }

    private static List<Entry> unsignedMoves(ChannelRecord channel) {
        List<Entry> proposed = channel.proposal == null ? List.of() : channel.proposal.entries();
        return Stream.concat(proposed.stream(), channel.live.queue.toList().stream())
                .filter(entry -> entry.op() instanceof Op.Move)
                .toList();
    }

    private static int movesSoFar(ChannelRecord channel) {
        return channel.live.view == null ? 0 : channel.live.view.latest().moves();
    }

    private static boolean startsHere(ForcedMove move, int moves, State state) {
        return move.afterMoves() == moves && move.from().equals(position(state));
    }

    private static Position<Bytes> position(State state) {
        return new Position<>(state.appData(), state.balances());
    }
}
