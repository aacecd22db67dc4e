package dev.sluice.core.internal.engine;

import dev.sluice.core.internal.budget.Budgeting;
import dev.sluice.core.internal.child.Certifying;
import dev.sluice.core.internal.child.Children;
import dev.sluice.core.internal.child.Ledgers;
import dev.sluice.core.internal.closing.Closing;
import dev.sluice.core.internal.closing.Finalizing;
import dev.sluice.core.internal.dispute.Disputes;
import dev.sluice.core.internal.dispute.Moves;
import dev.sluice.core.internal.opening.Funding;
import dev.sluice.core.internal.opening.Negotiations;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.core.internal.tower.Tower;
import dev.sluice.core.internal.tower.TowerClient;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.model.ChannelId;

/** Does whatever a record's facts call for. It is the same after a message, a timer and a restart. */
final class Progress {
    private Progress() {}

    static void advance(Step step, Subject subject) {
        if (subject.kind() == Subject.Kind.OFFER) {
            Negotiation offer = step.offer(subject.key());
            if (offer != null) {
                Negotiations.advance(step, offer);
            }
            return;
        }
        ChannelId id = new ChannelId(subject.key());
        ChannelRecord channel = step.peek(id);
        GuardRecord guard = step.book.guard(id);
        if (subject.kind() == Subject.Kind.CHANNEL && channel != null) {
            advance(step, step.edit(channel));
        } else if (subject.kind() == Subject.Kind.GUARD && guard != null) {
            Tower.advance(step, guard);
        }
    }

    private static void advance(Step step, ChannelRecord channel) {
        boolean wasEnding = channel.isEnding();
        Budgeting.advance(step, channel);
        if (channel.isLedger()) {
            Funding.advance(step, channel);
        } else {
            Certifying.advance(step, channel);
            Children.followLedgers(step, channel);
        }
        Negotiations.finishOpening(step, channel);
        if (channel.isEnd()) {
            Updates.advance(step, channel);
        }
        Finalizing.advance(step, channel);
        Closing.losePatience(step, channel);
        if (channel.isEnd() && channel.params.hasApp()) {
            Moves.advance(step, channel);
        }
        if (channel.isFrozen()) {
            Updates.refuseQueued(step, channel);
        }
        if (!channel.isLedger()) {
            Children.driveLedgers(step, channel);
        }
        Closing.finishIfDone(step, channel);
        if (!channel.closed) {
            Disputes.advance(step, channel);
            TowerClient.advance(step, channel);
        }
        if (channel.closed || channel.isEnding() != wasEnding) {
            Ledgers.pokeChildren(step, channel);
        }
    }
}
