package dev.sluice.core.internal.updating;

import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.step.Step;
import dev.sluice.model.Bytes;
import dev.sluice.model.State;

/** The rules under which no two signed states share a version, and the newest one is always enforceable. */
final class UpdateRules {
    private static final int MAX_JUMP = 4;

    private UpdateRules() {}

    /** End 0 proposes even versions and end 1 odd ones, above any that it has signed or seen. */
    static long nextVersion(ChannelRecord channel, long seen) {
        long above = Math.max(channel.highestSigned, seen) + 1;
        return above % 2 == channel.member ? above : above + 1;
    }

    static boolean isPeersVersion(ChannelRecord channel, long version) {
        return version % 2 != channel.member;
    }

    static boolean isAboveAllSigned(ChannelRecord channel, long version) {
        return version > channel.highestSigned;
    }

    /** Otherwise a peer could use up the versions, and leave none to supersede its last proposal with. */
    static boolean isSmallJump(ChannelRecord channel, long version) {
        return version <= channel.highestSigned + MAX_JUMP;
    }

    static boolean isSignedByPeer(Step step, ChannelRecord channel, Bytes digest, Bytes signature) {
        return step.isSignedBy(channel, 1 - channel.member, digest, signature);
    }

    /** An acceptance of anything lower proves nothing: the peer can still complete the higher signature. */
    static boolean isHighestSigned(ChannelRecord channel, long version) {
        return version == channel.highestSigned;
    }

    /** A state signed now could be too late to register if a dispute is running, seen or not. */
    static boolean chainAllowsUpdates(Step step, ChannelRecord channel) {
        return !channel.isOnChain() && step.seesChain(channel);
    }

    /** A final signature cannot be superseded. */
    static boolean hasNotStopped(ChannelRecord channel) {
        return channel.finalState == null && channel.state().stage() == State.Stage.OPEN;
    }

    /** A store from an old backup may be behind a withdrawal, and the chain refuses versions below that. */
    static boolean isLevelWithChain(ChannelRecord channel) {
        ChainView view = channel.live.view;
        return view != null
                && view.latest().state().version() <= channel.highestSigned
                && channel.state().released().covers(view.latest().withdrawn());
    }

    static boolean maySign(Step step, ChannelRecord channel) {
        return channel.opened
                && hasNotStopped(channel)
                && chainAllowsUpdates(step, channel)
                && isLevelWithChain(channel)
                && step.hasHeardTowers(channel);
    }
}
