package dev.sluice.core.internal.tower;

import dev.sluice.chain.Evidence;
import dev.sluice.core.internal.dispute.Refutations;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.record.Submissions;
import dev.sluice.core.internal.record.TowerLink;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.step.Step;
import dev.sluice.core.internal.step.Subject;
import dev.sluice.error.ChainException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Keeps clients' evidence and answers disputes with it. It holds no member's key, so it cannot start one. */
public final class Tower {
    private Tower() {}

    public static void onConnected(Step step, Account peer) {
        if (step.policy.towerQuota() > 0) {
            step.emit(new Effect.AskTowerClient(peer));
        }
    }

    /** Shows a client what is held for it. It may have lost that, or have closed the channel meanwhile. */
    public static void onAllowed(Step step, Account client) {
        step.book
                .guardedFor(client)
                .forEach(id -> confirm(step, Objects.requireNonNull(step.book.guard(id)), client, -1));
    }

    public static void onRecord(Step step, GuardRecord guard, ChainView view) {
        GuardRecord seen = guard.with(view, guard.submissions());
        step.put(seen);
        step.poke(Subject.guard(guard.id()));
        if (guard.view() == null) {
            guard.evidence().keySet().forEach(client -> confirm(step, seen, client, -1));
        }
    }

    public static void onGuard(Step step, Account client, Message.Guard message) {
        Boolean allowed = step.policy.towerQuota() > 0 ? step.book.towerAllows(client) : Boolean.FALSE;
        if (allowed == null) {
            return;
        }
        Params params = message.params();
        ChannelId id = Checks.wellFormed(() -> step.scheme().channelId(params));
        try {
            Checks.require(allowed, Reason.DECLINED, "it does not serve this account");
            GuardRecord guard = guardOf(step, id, params);
            SignedState held = guard.evidence().get(client);
            Checks.require(
                    held != null || step.book.guardedFor(client).size() < step.policy.towerQuota(),
                    Reason.LIMIT,
                    "its quota is " + step.policy.towerQuota() + " channels for each client");
            long rank = TowerLink.rank(message.signed().state());
            if (held != null && TowerLink.rank(held.state()) >= rank) {
                confirm(step, guard, client, rank);
                return;
            }
            requireEnforceable(step, id, params, message.signed());
            Map<Account, SignedState> evidence = new HashMap<>(guard.evidence());
            evidence.put(client, message.signed());
            GuardRecord stored = guard.withEvidence(evidence);
            step.put(stored);
            step.poke(Subject.guard(id));
            confirm(step, stored, client, rank);
        } catch (RefusedException | ChainException e) {
            step.send(client, new Message.GuardRefused(id, String.valueOf(e.getMessage())));
        }
    }

    public static void onUnguard(Step step, Account client, ChannelId id) {
        GuardRecord guard = step.book.guard(id);
        if (guard != null && guard.evidence().containsKey(client)) {
            Map<Account, SignedState> evidence = new HashMap<>(guard.evidence());
            evidence.remove(client);
            step.put(guard.withEvidence(evidence));
        }
    }

    public static void advance(Step step, GuardRecord guard) {
        ChainView view = guard.view();
        if (view == null) {
            return;
        }
        if (view.isConcluded()) {
            step.put(guard.withEvidence(Map.of()));
            return;
        }
        Effect.Submit answer =
                Refutations.answer(guard.id(), guard.params(), guard.best(), view.latest(), step.chainTime(), true);
        if (answer != null) {
            long blockedUntil = guard.submissions().blockedUntil(answer.call().getClass());
            if (step.now >= blockedUntil) {
                step.put(
                        guard.with(view, guard.submissions().block(answer.call().getClass(), Long.MAX_VALUE)));
                step.emit(answer);
            } else if (blockedUntil != Long.MAX_VALUE) {
                step.wakeAt(Subject.guard(guard.id()), blockedUntil);
            }
        }
    }

    /** A client goes offline on this word, so it is not given before the tower can see the channel on chain. */
    private static void confirm(Step step, GuardRecord guard, Account client, long clientsRank) {
        SignedState held = Objects.requireNonNull(guard.evidence().get(client));
        long rank = TowerLink.rank(held.state());
        if (guard.view() != null) {
            step.send(client, new Message.Guarded(guard.id(), rank, rank > clientsRank ? held : null));
        }
    }

    private static GuardRecord guardOf(Step step, ChannelId id, Params params) {
        GuardRecord guard = step.book.guard(id);
        ChannelRecord own = step.peek(id);
        return guard != null
                ? guard
                : new GuardRecord(id, params, Map.of(), own == null ? null : own.live.view, Submissions.NONE);
    }

    private static void requireEnforceable(Step step, ChannelId id, Params params, SignedState signed) {
        if (signed.state().stage() == State.Stage.FINAL) {
            Evidence.requireFinal(step.scheme(), id, params, signed);
        } else if (!signed.equals(SignedState.unsigned(params.openingState()))) {
            Evidence.requireCoSigned(step.scheme(), id, params, signed);
        }
    }
}
