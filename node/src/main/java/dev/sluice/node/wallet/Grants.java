package dev.sluice.node.wallet;

import dev.sluice.api.Budget;
import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Budgets;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Changes one user's budgets, one change at a time, so that a top-up cannot undo a revocation that overtook it. */
final class Grants {
    private final Budgets budgets;
    private final SiteKeys keys;

    Grants(Budgets budgets, SiteKeys keys) {
        this.budgets = budgets;
        this.keys = keys;
    }

    /** Lets a site send and receive this much more. What was left of a budget that has ended does not come back. */
    synchronized void add(String origin, List<Amount> send, List<Amount> receive, Optional<Instant> end) {
        Refusal.require(end.filter(Instant.now()::isAfter).isEmpty(), Reason.INVALID, "the end date has passed");
        Refusal.require(!send.isEmpty() || !receive.isEmpty(), Reason.INVALID, "a budget needs an amount");
        List<Amount> sendBase = List.of();
        List<Amount> receiveBase = List.of();
        BudgetStatus old = budgets.find(origin).orElse(null);
        if (old != null && old.isActive()) {
            sendBase = old.budget().mostToSend();
            receiveBase = old.budget().mostToReceive();
        } else if (old != null) {
            sendBase = used(old.budget().mostToSend(), old::spent);
            receiveBase = used(old.budget().mostToReceive(), old::received);
            // The user may have revoked it because a key was stolen.
            keys.forget(origin);
        }
        Budget budget = Budget.named(origin);
        for (Amount limit : sum(sendBase, send)) {
            budget = budget.mostToSend(limit);
        }
        for (Amount limit : sum(receiveBase, receive)) {
            budget = budget.mostToReceive(limit);
        }
        budgets.grant(end.map(budget::until).orElse(budget)).join();
    }

    synchronized void revoke(String origin) {
        if (budgets.find(origin).isPresent()) {
            budgets.revoke(origin).join();
        }
    }

    private static List<Amount> used(List<Amount> limits, Function<Asset, Amount> usage) {
        return limits.stream().map(Amount::asset).map(usage).toList();
    }

    private static List<Amount> sum(List<Amount> base, List<Amount> more) {
        Map<Asset, Amount> totals = new LinkedHashMap<>();
        Stream.concat(base.stream(), more.stream()).forEach(each -> totals.merge(each.asset(), each, Amount::plus));
        return List.copyOf(totals.values());
    }
}
