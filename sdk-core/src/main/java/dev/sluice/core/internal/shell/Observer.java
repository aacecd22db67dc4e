package dev.sluice.core.internal.shell;

import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;

/** What the driver tells the user's side of the client, on the protocol thread, and only once it is durable. */
public interface Observer {
    void onDurable(ChannelRecord channel);

    void onDurable(BudgetRecord budget);

    /** Any effect but a message or a chain call. */
    void onEffect(Effect effect);

    /** The store has stopped taking writes. Nothing is released until it takes them again. */
    void onFrozen(StoreException cause);

    /** The client cannot go on. */
    void onFatal(SluiceException cause);

    /** Runs the observer's own timers, and returns when it next has work. */
    long tick(long now);
}
