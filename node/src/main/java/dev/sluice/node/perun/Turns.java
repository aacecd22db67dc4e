package dev.sluice.node.perun;

import dev.sluice.model.ChannelId;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.NodeException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs a channel's updates one at a time. The SDK would batch them, but perun-node's clients expect a version for each. */
final class Turns {
    private static final int MAX_WAITING = 256;

    private final Map<ChannelId, CompletableFuture<?>> last = new HashMap<>();
    private int waiting;

    <T> CompletableFuture<T> run(ChannelId channel, Callable<CompletableFuture<T>> update) {
        CompletableFuture<Void> finished = new CompletableFuture<>();
        CompletableFuture<?> before;
        synchronized (this) {
            if (waiting >= MAX_WAITING) {
                throw new NodeException(
                        NodeException.Kind.LIMIT, "update", "", "a session has at most 256 updates under way");
            }
            waiting++;
            before = last.put(channel, finished);
        }
        return (before == null ? CompletableFuture.completedFuture(null) : before)
                .thenCompose(unused -> Failures.attempt(update))
                .whenComplete((result, failure) -> {
                    synchronized (this) {
                        waiting--;
                        last.remove(channel, finished);
                    }
                    finished.complete(null);
                });
    }
}
