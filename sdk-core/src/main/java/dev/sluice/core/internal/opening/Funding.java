package dev.sluice.core.internal.opening;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.ChainException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Funds;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A ledger channel's money on chain: the opening deposits, top-ups and partial withdrawals. */
public final class Funding {
    private Funding() {}

    /** Returns the total that the top-up raises this end's deposits to. */
    public static BigInteger topUp(ChannelRecord ledger, int asset, BigInteger units) {
        requireAdjustable(ledger);
        ChainView view =
                Checks.present(ledger.live.view, Reason.TIMED_OUT, "the client has not caught up with the chain yet");
        List<BigInteger> totals = new ArrayList<>();
        for (int i = 0; i < ledger.params.assets().size(); i++) {
            BigInteger total = view.latest().deposited().get(i, ledger.member);
            total = ledger.depositTarget == null ? total : total.max(ledger.depositTarget.get(i));
            totals.add(i == asset ? total.add(units) : total);
        }
        Checks.requireAmounts(totals, totals.size());
        ledger.depositTarget = List.copyOf(totals);
        ledger.live.failure = null;
        return totals.get(asset);
    }

    public static void requireAdjustable(ChannelRecord ledger) {
        Checks.require(
                ledger.isLedger() && !ledger.params.hasApp() && ledger.budget == null,
                Reason.INVALID,
                "only a ledger channel with no app and no budget can be topped up or withdrawn from");
        Checks.require(ledger.opened && !ledger.isEnding(), Reason.CLOSED, "the channel is not open");
    }

    public static void advance(Step step, ChannelRecord ledger) {
        ChainView view = ledger.live.view;
        if (view == null || ledger.isFrozen()) {
            return;
        }
        Funds opening = ledger.params.opening();
        if (!ledger.opened && view.settled().deposited().covers(opening)) {
            ledger.opened = true;
        }
        if (!ledger.opened
                && !ledger.closing
                && ledger.depositTarget == null
                && !view.latest().deposited().covers(opening, ledger.member)
                && isOwnTurn(step, ledger, view)) {
            ledger.depositTarget = opening.ofEnd(ledger.member);
        }
        deposit(step, ledger, view);
        withdraw(step, ledger, view);
    }

    /** A deposit that the chain refused for good fails its call; others are tried again. */
    public static void onDepositResult(ChannelRecord ledger, @Nullable ChainException failure) {
        if (failure == null
                || failure.reason() == ChainException.Reason.UNAVAILABLE
                || failure.reason() == ChainException.Reason.NOTHING_TO_DO) {
            ledger.live.depositMayLand = true;
            return;
        }
        ledger.live.failure = failure;
        ledger.closing |= !ledger.opened;
        // While a target stands, the channel is concluded on chain instead of forgotten, which returns a late deposit.
        if (ledger.opened || !ledger.live.depositMayLand) {
            ledger.depositTarget = null;
        }
    }

    /** The opener goes first, so an offer that is never funded costs the other end nothing. */
    private static boolean isOwnTurn(Step step, ChannelRecord ledger, ChainView view) {
        if (ledger.member == 0) {
            return true;
        }
        Funds opening = ledger.params.opening();
        // With nothing to deposit, the opener shows by its sync that it has the channel.
        return opening.isZero(0)
                ? ledger.live.syncedOn == step.book.connection(ledger.peer())
                : view.latest().deposited().covers(opening, 0);
    }

    private static void deposit(Step step, ChannelRecord ledger, ChainView view) {
        List<BigInteger> target = ledger.depositTarget;
        if (target == null) {
            return;
        }
        Funds wanted = Funds.of(target.size(), (asset, end) -> target.get(asset));
        if (view.settled().deposited().covers(wanted, ledger.member)) {
            ledger.depositTarget = null;
        } else if (!view.latest().deposited().covers(wanted, ledger.member) && !ledger.closing) {
            step.submit(
                    ledger,
                    Call.Deposit.class,
                    Long.MAX_VALUE,
                    () -> new Call.Deposit(ledger.params, ledger.member, target));
        }
    }

    /**
     * The peer can put a proposal of this end's on chain and then refuse it. Taking out what only that releases would
     * leave every later state with less released than was withdrawn, and so of no use on chain.
     */
    private static boolean isAgreed(ChannelRecord ledger, State standing) {
        return standing.version() < ledger.state().version()
                || standing.released().equals(ledger.state().released());
    }

    private static void withdraw(Step step, ChannelRecord ledger, ChainView view) {
        ChainRecord latest = view.latest();
        if (!latest.withdrawn().covers(ledger.state().released(), ledger.member)
                && isAgreed(ledger, latest.state())
                && step.seesChain(ledger)) {
            step.submit(ledger, Call.Withdraw.class, Long.MAX_VALUE, () -> {
                SignedState signed = ledger.state().version() > latest.state().version()
                        ? ledger.signed
                        : SignedState.unsigned(latest.state());
                // An idle chain's time may lag behind the block that the call lands in.
                long expiry =
                        Math.max(step.chainTime(), step.now / 1000) + Math.max(3600, ledger.params.challengeSeconds());
                return new Call.Withdraw(
                        ledger.params,
                        signed,
                        ledger.member,
                        expiry,
                        step.sign(
                                ledger, new Statement.Withdrawal(signed.state().version(), expiry)));
            });
        }
    }
}
