package dev.sluice.ethereum.internal;

import dev.sluice.chain.Call;
import dev.sluice.ethereum.internal.follow.Follower;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import java.util.concurrent.CompletableFuture;

record EthereumAdjudicator(Follower follower, Calls calls) implements Adjudicator {
    @Override
    public void start(Listener listener) {
        follower.start(listener, calls.sender()::wake);
        calls.sender().start();
    }

    @Override
    public void watch(ChannelId id, Params params) {
        follower.watch(id, params);
    }

    @Override
    public void unwatch(ChannelId id) {
        follower.unwatch(id);
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        return calls.submit(call, deadline);
    }
}
