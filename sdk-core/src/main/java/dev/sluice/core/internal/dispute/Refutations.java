package dev.sluice.core.internal.dispute;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import org.jspecify.annotations.Nullable;

/** The answer to a registered state, which members and towers share. */
public final class Refutations {
    private Refutations() {}

    /** The call that replaces what is registered with better evidence, or null if there is none to make. */
    public static Effect.@Nullable Submit answer(
            ChannelId id, Params params, SignedState evidence, ChainRecord latest, long chainTime, boolean guarding) {
        if (latest.phase() != ChainRecord.Phase.DISPUTED || latest.moves() > 0) {
            return null;
        }
        if (evidence.state().stage() == State.Stage.FINAL) {
            return new Effect.Submit(id, new Call.Finalize(params, evidence), latest.deadline(), guarding);
        }
        boolean isNewer = evidence.state().version() > latest.state().version() && Rules.isRefutable(latest, chainTime);
        return isNewer ? new Effect.Submit(id, new Call.Refute(params, evidence), latest.deadline(), guarding) : null;
    }
}
