package dev.sluice.benchmarks.rig;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What one client watches on a {@link LocalChain}. Its fields belong to the chain's thread. */
final class LocalAdjudicator implements Adjudicator {
    private final LocalChain chain;
    private final Account account;
    private final Map<ChannelId, Params> watched = new HashMap<>();
    private @Nullable Listener listener;

    LocalAdjudicator(LocalChain chain, Account account) {
        this.chain = chain;
        this.account = account;
    }

    /** Disputes are reported last, so a client that has noticed one has been told of all its other channels. */
    @Override
    public void start(Listener reports) {
        chain.run(() -> {
            listener = reports;
            List<ChannelId> disputed = new ArrayList<>();
            watched.forEach((id, params) -> {
                ChainRecord record = chain.record(id, params);
                if (record.phase() == ChainRecord.Phase.DISPUTED) {
                    disputed.add(id);
                } else {
                    reports.onRecord(id, record, record);
                }
            });
            disputed.forEach(this::report);
            reportTime();
            chain.followers().add(this);
        });
    }

    @Override
    public void watch(ChannelId id, Params params) {
        chain.run(() -> {
            watched.put(id, params);
            report(id);
        });
    }

    @Override
    public void unwatch(ChannelId id) {
        chain.run(() -> watched.remove(id));
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        return chain.submit(account, call);
    }

    void report(ChannelId id) {
        Params params = watched.get(id);
        if (listener != null && params != null) {
            ChainRecord record = chain.record(id, params);
            listener.onRecord(id, record, record);
        }
    }

    void reportTime() {
        if (listener != null) {
            listener.onTime(chain.now());
        }
    }

    void stop() {
        chain.run(() -> chain.followers().remove(this)).join();
    }
}
