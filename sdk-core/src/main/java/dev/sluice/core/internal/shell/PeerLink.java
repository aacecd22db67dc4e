package dev.sluice.core.internal.shell;

import dev.sluice.core.internal.engine.Engine;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.message.MessageCodec;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.error.FormatException;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;

/** The engine's use of the bus. Peers take turns, a frame each, so one that floods cannot starve the rest. */
final class PeerLink implements Bus.Listener {
    private static final System.Logger LOG = System.getLogger(PeerLink.class.getName());

    private final Bus bus;
    private final Engine engine;
    private final Scheduler scheduler;
    private final BooleanSupplier isFrozen;
    private final Map<Account, Queue<Runnable>> waiting = new LinkedHashMap<>();

    PeerLink(Bus bus, Engine engine, Scheduler scheduler, BooleanSupplier isFrozen) {
        this.bus = bus;
        this.engine = engine;
        this.scheduler = scheduler;
        this.isFrozen = isFrozen;
    }

    @Override
    public void onConnected(Account peer) {
        enqueue(peer, () -> engine.onConnected(scheduler.now(), peer));
    }

    @Override
    public void onDisconnected(Account peer) {
        enqueue(peer, () -> engine.onDisconnected(peer));
    }

    @Override
    public CompletionStage<Void> onMessage(Account peer, Bytes frame) {
        CompletableFuture<Void> handled = new CompletableFuture<>();
        if (!enqueue(peer, () -> handle(peer, frame, handled))) {
            handled.complete(null);
        }
        return handled;
    }

    /** Handles one event of each peer. */
    void takeTurns() {
        for (Iterator<Queue<Runnable>> peers = waiting.values().iterator(); peers.hasNext(); ) {
            Queue<Runnable> events = peers.next();
            Runnable event = events.remove();
            if (events.isEmpty()) {
                peers.remove();
            }
            event.run();
        }
    }

    boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    /** Messages to one peer share a frame, so that it sees an acceptance and the next proposal together. */
    void send(List<Effect> effects) {
        Map<Account, List<Message>> byPeer = new LinkedHashMap<>();
        for (Effect effect : effects) {
            if (effect instanceof Effect.Send send) {
                byPeer.computeIfAbsent(send.peer(), peer -> new ArrayList<>()).add(send.message());
            }
        }
        byPeer.forEach((peer, messages) -> MessageCodec.toFrames(messages, frame -> bus.send(peer, frame)));
    }

    private boolean enqueue(Account peer, Runnable event) {
        return scheduler.execute(
                () -> waiting.computeIfAbsent(peer, key -> new ArrayDeque<>()).add(event));
    }

    private void handle(Account peer, Bytes frame, CompletableFuture<Void> handled) {
        List<Message> messages;
        try {
            // While nothing can be saved, answers would only pile up. The peer will repeat itself.
            messages = isFrozen.getAsBoolean() ? List.of() : MessageCodec.fromFrame(frame);
        } catch (FormatException e) {
            handled.completeExceptionally(e);
            return;
        }
        long now = scheduler.now();
        for (Message message : messages) {
            try {
                engine.onMessage(now, peer, message);
            } catch (RuntimeException e) {
                LOG.log(
                        e instanceof SluiceException ? System.Logger.Level.DEBUG : System.Logger.Level.WARNING,
                        "ignored a message from " + peer,
                        e);
            }
        }
        handled.complete(null);
    }
}
