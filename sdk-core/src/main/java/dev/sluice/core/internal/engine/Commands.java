package dev.sluice.core.internal.engine;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.dispute.Moves;
import dev.sluice.core.internal.opening.Accepting;
import dev.sluice.core.internal.opening.Funding;
import dev.sluice.core.internal.opening.Offering;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.updating.Answering;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.error.RefusedException.Reason;

/** Hands each call to its protocol. */
final class Commands {
    private Commands() {}

    static void handle(Step step, Ticket ticket, Command command) {
        if (command instanceof Command.OnChannel call) {
            ChannelRecord known = step.peek(call.channel());
            if (known == null && call instanceof Command.Close) {
                step.reply(ticket, null);
                return;
            }
            ChannelRecord channel = Checks.present(known, Reason.CLOSED, "the channel is closed");
            handle(step, ticket, step.touch(channel), call);
        } else if (command instanceof Command.Open open) {
            Offering.open(step, ticket, open.offer(), open.app());
        } else if (command instanceof Command.AcceptOffer accept) {
            Accepting.accept(step, ticket, accept.draft(), accept.budget());
        } else if (command instanceof Command.RefuseOffer refuse) {
            Accepting.refuse(step, refuse.draft(), refuse.reason());
        } else if (command instanceof Command.Grant grant) {
            Budgeting.grant(step, grant.name(), grant.limit(), grant.end());
            step.reply(ticket, null);
        } else if (command instanceof Command.Revoke revoke) {
            Budgeting.revoke(step, revoke.name());
            step.reply(ticket, null);
        }
    }

    private static void handle(Step step, Ticket ticket, ChannelRecord channel, Command.OnChannel call) {
        if (call instanceof Command.Update update) {
            if (update.op() instanceof Op.Move move) {
                Moves.make(step, channel, ticket, move.to());
                return;
            }
            if (update.op() instanceof Op.Withdraw) {
                Funding.requireAdjustable(channel);
            }
            Updates.enqueue(step, channel, new Entry(update.op(), ticket));
        } else if (call instanceof Command.TopUp topUp) {
            step.reply(ticket, Funding.topUp(channel, topUp.asset(), topUp.units()));
        } else if (call instanceof Command.Decide decide) {
            Answering.decide(step, channel, ticket, decide.proposal(), decide.index(), decide.refusal());
        } else if (call instanceof Command.Expire expire) {
            Updates.expire(step, channel, expire.tickets());
        } else if (call instanceof Command.Close close) {
            channel.closing = true;
            channel.disputing |= close.force();
            Ledgers.pokeChildren(step, channel);
            step.reply(ticket, null);
        }
    }
}
