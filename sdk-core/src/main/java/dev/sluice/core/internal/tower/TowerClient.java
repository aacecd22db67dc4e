package dev.sluice.core.internal.tower;

import dev.sluice.core.internal.closing.Finalizing;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.TowerLink;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.model.Account;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps each of this party's towers supplied with its best evidence, one message at a time. */
public final class TowerClient {
    private TowerClient() {}

    public static void advance(Step step, ChannelRecord channel) {
        if (step.policy.towers().isEmpty() || (!channel.isEnd() && channel.allSignedFinal() == null)) {
            return;
        }
        SignedState evidence = channel.evidence();
        long rank = TowerLink.rank(evidence.state());
        List<Account> behind = step.policy.towers().stream()
                .filter(tower ->
                        step.isConnected(tower) && link(step, channel, tower).confirmed() < rank)
                .toList();
        if (behind.isEmpty()) {
            channel.live.clearTimer(Wait.RESEND_GUARD);
            return;
        }
        boolean repeat = step.isTimeToRepeat(channel, Wait.RESEND_GUARD);
        for (Account tower : behind) {
            TowerLink link = link(step, channel, tower);
            if (repeat || link.sent() <= link.confirmed()) {
                step.send(tower, new Message.Guard(channel.params, evidence));
                put(channel, tower, new TowerLink(link.connection(), rank, link.confirmed(), link.refused()));
            }
        }
    }

    public static void onGuarded(Step step, Account tower, Message.Guarded guarded) {
        ChannelRecord known = step.peek(guarded.channel());
        if (known == null) {
            // A channel that is merely unknown may be one that this store has lost.
            if (step.isArchived(guarded.channel())) {
                step.send(tower, new Message.Unguard(guarded.channel()));
            }
            return;
        }
        ChannelRecord channel = step.touch(known);
        SignedState held = guarded.held();
        if (held != null && held.state().stage() == State.Stage.FINAL) {
            Finalizing.learn(step, channel, held);
        } else if (held != null && channel.isEnd()) {
            Updates.learn(step, channel, held);
        }
        long confirmed =
                Math.min(guarded.rank(), TowerLink.rank(channel.evidence().state()));
        TowerLink link = link(step, channel, tower);
        put(
                channel,
                tower,
                new TowerLink(link.connection(), link.sent(), Math.max(link.confirmed(), confirmed), false));
    }

    public static void onRefused(Step step, Account tower, Message.GuardRefused refused) {
        ChannelRecord channel = step.peek(refused.channel());
        TowerLink link = channel == null ? null : link(step, channel, tower);
        if (channel != null && link != null && !link.refused()) {
            put(step.touch(channel), tower, new TowerLink(link.connection(), link.sent(), link.confirmed(), true));
            step.emit(new Effect.Warn(
                    "the tower " + tower + " does not guard channel " + channel.id + ": " + refused.text()));
        }
    }

    /** A tower may have lost its data since the last connection, so each one starts from nothing. */
    private static TowerLink link(Step step, ChannelRecord channel, Account tower) {
        TowerLink link = channel.live.towers.get(tower);
        long connection = step.book.connection(tower);
        return link != null && link.connection() == connection ? link : new TowerLink(connection, -1, -1, false);
    }

    private static void put(ChannelRecord channel, Account tower, TowerLink link) {
        Map<Account, TowerLink> links = new HashMap<>(channel.live.towers);
        links.put(tower, link);
        channel.live.towers = Map.copyOf(links);
    }
}
