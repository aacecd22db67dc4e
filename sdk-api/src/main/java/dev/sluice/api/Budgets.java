package dev.sluice.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A client's budgets. Changes are durable when their futures complete. */
public interface Budgets {
    /** Sets the limits of the budget with this name, and makes it active. What it has spent so far stays counted. */
    CompletableFuture<BudgetStatus> grant(Budget budget);

    /** Stops all spending from the budget, queued payments included, and starts to close its channels. */
    CompletableFuture<BudgetStatus> revoke(String name);

    /** The budget with this name, active or not. */
    Optional<BudgetStatus> find(String name);

    /** All budgets, by name. */
    List<BudgetStatus> list();
}
