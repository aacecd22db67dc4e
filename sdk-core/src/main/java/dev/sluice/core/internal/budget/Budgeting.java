package dev.sluice.core.internal.budget;

import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Usage;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Grants, draws on and revokes budgets, always in the same step as the channel concerned. */
public final class Budgeting {
    private static final int MAX_BUDGETS = 10_000;
    private static final int MAX_CHANNELS = 1024;

    private Budgeting() {}

    public static void grant(Step step, String name, Usage limit, long end) {
        BudgetRecord before = step.budget(name);
        Checks.require(
                before != null || step.book.budgetCount() < MAX_BUDGETS,
                Reason.LIMIT,
                "a client has at most 10,000 budgets");
        BudgetRecord budget = new BudgetRecord(
                name,
                limit,
                end,
                false,
                before == null ? Usage.NONE : before.settled(),
                before == null ? List.of() : before.channels());
        Checks.require(
                committed(step, budget).isWithin(limit),
                Reason.OVER_BUDGET,
                "the new limits are below what the budget has used and reserved; revoke it to stop its channels");
        step.put(budget);
        budget.channels().forEach(step::poke);
    }

    public static void revoke(Step step, String name) {
        BudgetRecord budget = Checks.present(step.budget(name), Reason.INVALID, "there is no budget of that name");
        step.put(new BudgetRecord(name, budget.limit(), budget.end(), true, budget.settled(), budget.channels()));
        // Marked now, so that a grant straight afterwards cannot revive them.
        for (ChannelId id : budget.channels()) {
            step.touch(Objects.requireNonNull(step.peek(id))).closing = true;
        }
    }

    /** Refuses a further channel that does not fit. */
    public static void requireRoom(Step step, @Nullable String name, Draft draft, int end, List<BigInteger> fee) {
        if (name != null) {
            BudgetRecord budget = active(step, name);
            Checks.require(
                    budget.channels().size() < MAX_CHANNELS,
                    Reason.LIMIT,
                    "a budget has at most 1,024 channels at once");
            Checks.require(
                    committed(step, budget)
                            .reserving(draft.assets(), draft.opening(), end, fee)
                            .isWithin(budget.limit()),
                    Reason.OVER_BUDGET,
                    "the deposits and fees are more than the budget has left");
        }
    }

    public static void reserve(Step step, ChannelRecord channel) {
        if (channel.budget != null) {
            BudgetRecord budget = active(step, channel.budget);
            step.put(budget.with(
                    budget.settled(),
                    Stream.concat(budget.channels().stream(), Stream.of(channel.id))
                            .toList()));
        }
    }

    /** Replaces a closed channel's reservation with what changed hands. */
    public static void settle(Step step, ChannelRecord channel) {
        BudgetRecord budget = channel.budget == null ? null : step.budget(channel.budget);
        if (budget != null) {
            step.put(budget.with(
                    budget.settled().counting(channel),
                    budget.channels().stream()
                            .filter(id -> !id.equals(channel.id))
                            .toList()));
        }
    }

    public static void requireActive(Step step, ChannelRecord channel) {
        if (channel.budget != null) {
            active(step, channel.budget);
        }
    }

    /** Closes a channel when its budget ends. */
    public static void advance(Step step, ChannelRecord channel) {
        BudgetRecord budget = channel.budget == null ? null : step.budget(channel.budget);
        if (budget != null && budget.end() != Long.MAX_VALUE && step.hasCome(channel, budget.end())) {
            channel.closing = true;
        }
    }

    private static BudgetRecord active(Step step, String name) {
        BudgetRecord budget = Checks.present(step.budget(name), Reason.OVER_BUDGET, "there is no budget of that name");
        Checks.require(budget.isActive(step.now), Reason.OVER_BUDGET, "the budget is revoked or has ended");
        return budget;
    }

    private static Usage committed(Step step, BudgetRecord budget) {
        Usage usage = budget.settled();
        for (ChannelId id : budget.channels()) {
            usage = usage.reserving(Objects.requireNonNull(step.peek(id)));
        }
        for (Negotiation offer : step.book.offers()) {
            if (offer instanceof Negotiation.Made made && budget.name().equals(made.budget())) {
                usage = usage.reserving(made.draft().assets(), made.draft().opening(), 0, made.maxFee());
            }
        }
        return usage;
    }
}
