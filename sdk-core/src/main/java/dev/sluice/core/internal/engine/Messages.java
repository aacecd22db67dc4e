package dev.sluice.core.internal.engine;

import dev.sluice.core.internal.child.Certifying;
import dev.sluice.core.internal.child.Children;
import dev.sluice.core.internal.closing.Finalizing;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.opening.Negotiations;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.tower.Tower;
import dev.sluice.core.internal.tower.TowerClient;
import dev.sluice.core.internal.updating.Updates;
import dev.sluice.model.Account;

/** Hands each message to its protocol, if its sender has a say in the matter. */
final class Messages {
    private Messages() {}

    static void handle(Step step, Account from, Message message) {
        if (message instanceof Message.ToMember toMember) {
            ChannelRecord channel = step.peek(toMember.channel());
            if (channel != null && channel.isEnd() && from.equals(channel.peer())) {
                fromOtherEnd(step, step.touch(channel), toMember);
            } else if (channel != null && channel.contacts().contains(from)) {
                fromMember(step, step.touch(channel), from, toMember);
            }
        } else if (message instanceof Message.Guard guard) {
            Tower.onGuard(step, from, guard);
        } else if (message instanceof Message.Unguard unguard) {
            Tower.onUnguard(step, from, unguard.channel());
        } else if (message instanceof Message.Guarded guarded
                && step.policy.towers().contains(from)) {
            TowerClient.onGuarded(step, from, guarded);
        } else if (message instanceof Message.GuardRefused refused
                && step.policy.towers().contains(from)) {
            TowerClient.onRefused(step, from, refused);
        } else {
            Negotiations.onMessage(step, from, message);
        }
    }

    private static void fromOtherEnd(Step step, ChannelRecord channel, Message.ToMember message) {
        if (message instanceof Message.Propose propose) {
            Updates.onPropose(step, channel, propose.proposal());
        } else if (message instanceof Message.Accept accept) {
            Updates.onAccept(step, channel, accept.version(), accept.signature());
        } else if (message instanceof Message.Sync sync) {
            Updates.onSync(step, channel, sync);
        } else {
            fromMember(step, channel, channel.peer(), message);
        }
    }

    private static void fromMember(Step step, ChannelRecord channel, Account from, Message.ToMember message) {
        if (message instanceof Message.Finality finality) {
            Finalizing.onFinality(step, channel, from, finality.signed());
        } else if (message instanceof Message.Certificates certificates) {
            Certifying.onCertificates(step, channel, from, certificates.certificates());
        } else if (message instanceof Message.CloseRequest) {
            Children.onCloseRequest(channel);
        }
    }
}
