package dev.sluice.core.internal.record;

import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A channel that this party watches as a tower, with the best evidence that each of its clients has sent. */
public record GuardRecord(
        ChannelId id,
        Params params,
        Map<Account, SignedState> evidence,
        @Nullable ChainView view,
        Submissions submissions) {
    public GuardRecord withEvidence(Map<Account, SignedState> next) {
        return new GuardRecord(id, params, Collections.unmodifiableMap(new TreeMap<>(next)), view, submissions);
    }

    public GuardRecord with(@Nullable ChainView nextView, Submissions nextSubmissions) {
        return new GuardRecord(id, params, evidence, nextView, nextSubmissions);
    }

    public SignedState best() {
        return Collections.max(evidence.values(), Comparator.comparingLong(signed -> TowerLink.rank(signed.state())));
    }
}
