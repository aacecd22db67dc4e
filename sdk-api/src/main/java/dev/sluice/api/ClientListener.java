package dev.sluice.api;

/**
 * Hears what happens, after it is durable. A listener gets its events one at a time and in order; it may block or
 * throw without harm to the client. Events are not kept across a restart.
 */
public interface ClientListener {
    /** A channel has appeared, or its phase, state or dispute deadline has changed. */
    default void onUpdate(Channel channel, ChannelStatus status) {}

    /** A payment is done, in either direction. This includes one that was in doubt. */
    default void onPayment(Receipt receipt) {}

    /** A budget was granted, revoked or drawn on by a channel's opening or closing. */
    default void onBudget(BudgetStatus budget) {}

    /** Something needs the user's attention: a full disk, a tower that refuses, or events that this listener missed by falling behind. */
    default void onWarning(String message) {}
}
