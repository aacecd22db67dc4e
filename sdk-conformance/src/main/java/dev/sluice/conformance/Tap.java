package dev.sluice.conformance;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** A backend that tells an onlooker what its client watches, since clients do not show their channels' params. */
final class Tap implements Backend, Adjudicator {
    private final Backend backend;
    private final BiConsumer<ChannelId, Params> onWatch;

    private Tap(Backend backend, BiConsumer<ChannelId, Params> onWatch) {
        this.backend = backend;
        this.onWatch = onWatch;
    }

    static Backend around(Backend backend, BiConsumer<ChannelId, Params> onWatch) {
        return new Tap(backend, onWatch);
    }

    @Override
    public void watch(ChannelId id, Params params) {
        onWatch.accept(id, params);
        backend.adjudicator().watch(id, params);
    }

    @Override
    public void unwatch(ChannelId id) {
        backend.adjudicator().unwatch(id);
    }

    @Override
    public void start(Listener listener) {
        backend.adjudicator().start(listener);
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        return backend.adjudicator().submit(call, deadline);
    }

    @Override
    public Adjudicator adjudicator() {
        return this;
    }

    @Override
    public Scheme scheme() {
        return backend.scheme();
    }

    @Override
    public Wallet wallet() {
        return backend.wallet();
    }

    @Override
    public Identity identity() {
        return backend.identity();
    }

    @Override
    public Funder funder() {
        return backend.funder();
    }

    @Override
    public Duration shortestChallengePeriod() {
        return backend.shortestChallengePeriod();
    }

    @Override
    public Bytes appId(String name) {
        return backend.appId(name);
    }

    @Override
    public Account parseAccount(String text) {
        return backend.parseAccount(text);
    }

    @Override
    public void close() {
        backend.close();
    }
}
