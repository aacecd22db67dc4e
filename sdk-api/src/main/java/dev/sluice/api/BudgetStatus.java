package dev.sluice.api;

import dev.sluice.model.Amount;
import dev.sluice.model.Asset;

/** A budget at one moment. */
public interface BudgetStatus {
    /** The limits. */
    Budget budget();

    /** False once it is revoked or has ended. */
    boolean isActive();

    /** What this party has lost on balance in each of the budget's channels, open or closed, and in fees. */
    Amount spent(Asset asset);

    /** What this party has gained on balance in each of the budget's channels. */
    Amount received(Asset asset);

    /** What a further channel could take as this party's deposit and fees. */
    Amount leftToSend(Asset asset);

    /** What a further channel could take as the peer's deposit. */
    Amount leftToReceive(Asset asset);
}
