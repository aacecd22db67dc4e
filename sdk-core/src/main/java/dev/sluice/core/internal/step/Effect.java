package dev.sluice.core.internal.step;

import dev.sluice.chain.Call;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import org.jspecify.annotations.Nullable;

/** Something that a step wants done. None happens before the step's records are durable. */
public sealed interface Effect {
    record Send(Account peer, Message message) implements Effect {}

    /** {@code guarding} tells a tower's call from a member's. */
    record Submit(ChannelId channel, Call call, long deadline, boolean guarding) implements Effect {}

    /** A call has succeeded, with a result if it has one. */
    record Reply(Ticket ticket, @Nullable Object result) implements Effect {}

    record Fail(Ticket ticket, SluiceException cause) implements Effect {}

    /** A call's time is up while its signature is out. */
    record Doubt(Ticket ticket) implements Effect {}

    /** {@code number} counts the channel's payments that have an id, and is meaningful only for those. */
    record Paid(ChannelId channel, Ticket ticket, Op.Pay pay, boolean proposedHere, long version, long number)
            implements Effect {}

    record AskOffer(Draft draft, long deadline) implements Effect {}

    record AskPayment(ChannelId channel, Incoming proposal, int index, Op.Pay pay, long deadline) implements Effect {}

    /** A stranger's evidence waits for the operator's word on whether it may use this tower. */
    record AskTowerClient(Account client) implements Effect {}

    record Warn(String message) implements Effect {}
}
