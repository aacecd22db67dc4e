package dev.sluice.core.internal.shell;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.core.internal.dispute.Refutations;
import dev.sluice.core.internal.engine.Engine;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.GuardRecord;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.ChainException;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The engine's use of the chain. */
final class ChainLink implements Adjudicator.Listener {
    private static final Set<ChainException.Reason> NEEDS_ATTENTION = EnumSet.of(
            ChainException.Reason.INSUFFICIENT_FUNDS,
            ChainException.Reason.BAD_SIGNATURE,
            ChainException.Reason.UNBACKED);

    private final Backend backend;
    private final Engine engine;
    private final Scheduler scheduler;
    private final Observer observer;
    private final Map<ChannelId, ChainRecord> disputes = new LinkedHashMap<>();
    private final Set<ChannelId> answeringFrozen = new HashSet<>();

    ChainLink(Backend backend, Engine engine, Scheduler scheduler, Observer observer) {
        this.backend = backend;
        this.engine = engine;
        this.scheduler = scheduler;
        this.observer = observer;
    }

    @Override
    public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {
        ChainView view = new ChainView(latest, settled);
        scheduler.execute(() -> {
            if (latest.phase() == ChainRecord.Phase.DISPUTED) {
                disputes.put(id, latest);
            } else {
                disputes.remove(id);
            }
            engine.onRecord(scheduler.now(), id, view);
        });
    }

    @Override
    public void onTime(long chainTime) {
        long seenAt = scheduler.now();
        scheduler.execute(() -> engine.onChainTime(seenAt, chainTime));
    }

    @Override
    public void onWarning(String message) {
        scheduler.execute(() -> observer.onEffect(new Effect.Warn(message)));
    }

    void submit(Effect.Submit submit) {
        send(submit, failure -> engine.onCallResult(scheduler.now(), submit, failure));
    }

    void watch(ChannelId id, Params params) {
        backend.adjudicator().watch(id, params);
    }

    void unwatch(ChannelId id) {
        disputes.remove(id);
        backend.adjudicator().unwatch(id);
    }

    /**
     * A full disk must not cost a dispute. A co-signed state that is still waiting to be written is used too: it will be
     * reported as done once it is written, and no later state of a disputed channel is signed that could clash with it.
     */
    void answerDisputesWhileFrozen(Shelf shelf) {
        disputes.forEach((id, latest) -> {
            ChannelRecord unwritten = engine.book().channel(id);
            ChannelRecord channel = unwritten != null ? unwritten : shelf.durableChannel(id);
            GuardRecord guard = shelf.durableGuard(id);
            if (channel != null) {
                answer(id, channel.params, channel.evidence(), latest);
            }
            if (guard != null) {
                answer(id, guard.params(), guard.best(), latest);
            }
        });
    }

    private void answer(ChannelId id, Params params, SignedState evidence, ChainRecord latest) {
        Effect.Submit answer =
                Refutations.answer(id, params, evidence, latest, engine.book().chainTime(), false);
        if (answer != null && answeringFrozen.add(id)) {
            send(answer, failure -> answeringFrozen.remove(id));
        }
    }

    private void send(Effect.Submit submit, Consumer<@Nullable ChainException> onResult) {
        Call call = submit.call();
        Failures.attempt(() -> call instanceof Call.Deposit deposit
                        ? backend.funder().deposit(deposit)
                        : backend.adjudicator().submit(call, submit.deadline()))
                .whenComplete((done, error) -> scheduler.execute(() -> {
                    ChainException failure = error == null ? null : Failures.ofChain(error);
                    if (failure != null && NEEDS_ATTENTION.contains(failure.reason())) {
                        observer.onEffect(new Effect.Warn(
                                "a transaction for channel " + submit.channel() + " failed: " + failure.getMessage()));
                    }
                    onResult.accept(failure);
                }));
    }
}
