package dev.sluice.conformance;

import static dev.sluice.conformance.Patience.await;
import static dev.sluice.conformance.Patience.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.core.MemoryStore;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A backend with no client on top: it sends hand-made calls, and keeps and checks the reports. */
final class Probe {
    /** Where a dispute's clock starts in a second transaction, a deadline further off than this is not yet the real one. */
    private static final long DEADLINE_SLACK_SECONDS = 3600;

    private record Opening(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    private record Views(ChainRecord latest, ChainRecord settled) {}

    private final Rig rig;
    private final Holder holder;
    private final Map<ChannelId, Params> watched = new ConcurrentHashMap<>();
    private final Map<ChannelId, Views> views = new ConcurrentHashMap<>();
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final AtomicLong timeReports = new AtomicLong();
    private Store store = new MemoryStore();
    private volatile @Nullable Backend backend;
    private volatile long time;

    Probe(Rig rig, String name) {
        this.rig = rig;
        this.holder = new Holder(rig, name);
        start();
    }

    /** Opens the backend, and returns when it first says that it has caught up. */
    void start() {
        views.clear();
        Backend opened = holder.user().open(new Opening(Settings.of(Map.of()), store, Optional.empty()));
        backend = opened;
        watched.forEach(opened.adjudicator()::watch);
        long before = timeReports.get();
        opened.adjudicator().start(new Reports());
        await("the first report of the time").until(() -> timeReports.get() > before);
    }

    void stop() {
        Backend running = backend;
        backend = null;
        if (running != null) {
            running.close();
        }
        assertThat(faults).as("faults in the reports").isEmpty();
    }

    void loseStore() {
        store = new MemoryStore();
    }

    Backend backend() {
        return Objects.requireNonNull(backend, "the probe is stopped");
    }

    Holder holder() {
        return holder;
    }

    Account account() {
        return holder.account();
    }

    void hasGained(long coins) {
        holder.hasGained(coins);
    }

    void watch(ChannelId id, Params params) {
        if (watched.putIfAbsent(id, params) == null) {
            backend().adjudicator().watch(id, params);
        }
    }

    void watch(Draft channel) {
        watch(channel.id(), channel.params());
        await("the first report of a channel").until(() -> views.containsKey(channel.id()));
    }

    void unwatch(Draft channel) {
        watched.remove(channel.id());
        backend().adjudicator().unwatch(channel.id());
    }

    Map<ChannelId, Params> watched() {
        return watched;
    }

    CompletableFuture<Void> submit(Call call) {
        return call instanceof Call.Deposit deposit
                ? backend().funder().deposit(deposit)
                : backend().adjudicator().submit(call, Long.MAX_VALUE);
    }

    /** Requires the call to succeed, and its effect to have been reported by then. */
    void send(Call call) {
        ChannelId id = backend().scheme().channelId(call.params());
        ChainRecord before = latest(id);
        ChainRecord after = done(submit(call).thenApply(sent -> latest(id)));
        assertThat(after).as("the record when the call completed").isNotEqualTo(before);
    }

    /** Requires the call to fail for one of these reasons. */
    void isRefused(Call call, Reason... reasons) {
        assertThatThrownBy(() -> done(submit(call)))
                .isInstanceOfSatisfying(
                        ChainException.class,
                        refusal -> assertThat(refusal.reason())
                                .as(refusal.getMessage())
                                .isIn((Object[]) reasons));
    }

    Optional<ChainRecord> find(ChannelId id) {
        return Optional.ofNullable(views.get(id)).map(Views::latest);
    }

    ChainRecord latest(ChannelId id) {
        return find(id).orElseThrow(() -> new AssertionError("no record of " + id + " was reported"));
    }

    ChainRecord latest(Draft channel) {
        return latest(channel.id());
    }

    ChainRecord awaitLatest(ChannelId id, Predicate<ChainRecord> wanted) {
        return await("a record of " + id)
                .until(() -> find(id), found -> found.filter(wanted).isPresent())
                .orElseThrow();
    }

    void awaitSettled(Draft channel, ChainRecord wanted) {
        await("the final view").until(() -> views.get(channel.id()), new Views(wanted, wanted)::equals);
    }

    /** Waits until the channel is disputed and its period is running. */
    ChainRecord awaitDispute(ChannelId id) {
        return awaitLatest(id, record -> isRunning(id, record));
    }

    boolean isRunning(ChannelId id, ChainRecord record) {
        long period = Objects.requireNonNull(watched.get(id)).challengeSeconds();
        return record.phase() == ChainRecord.Phase.DISPUTED
                && record.deadline() <= time + period + DEADLINE_SLACK_SECONDS;
    }

    long now() {
        return time;
    }

    /** Waits for reports of the time, one of which comes from a look at the chain that began after this call. */
    void catchUp() {
        long before = timeReports.get();
        await("reports of the time").until(() -> timeReports.get() >= before + 2);
    }

    void pass(long seconds) {
        long target = time + seconds;
        rig.chain().passTime(Duration.ofSeconds(seconds));
        await("the chain time " + target).until(() -> time >= target);
    }

    /** The last step is short, so that a report that lags does not carry the chain far past the target. */
    void passUntil(long target) {
        for (long left = target - time; left > 0; left = target - time) {
            pass(left > 2 ? left - 1 : 1);
        }
    }

    private final class Reports implements Adjudicator.Listener {
        @Override
        public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {
            Views before = views.put(id, new Views(latest, settled));
            if (before != null && isBehind(settled, before.settled())) {
                faults.add("the final view went back from " + before.settled() + " to " + settled);
            }
            if (isBehind(latest, settled)) {
                faults.add("the final view " + settled + " is ahead of the latest, " + latest);
            }
        }

        @Override
        public void onTime(long chainTime) {
            time = chainTime;
            timeReports.incrementAndGet();
        }

        @Override
        public void onWarning(String message) {
            System.getLogger(Probe.class.getName()).log(System.Logger.Level.WARNING, message);
        }

        private static boolean isBehind(ChainRecord record, ChainRecord other) {
            return record.phase().compareTo(other.phase()) < 0
                    || !record.deposited().covers(other.deposited())
                    || !record.withdrawn().covers(other.withdrawn())
                    || other.paidLocks().andNot(record.paidLocks()).signum() != 0;
        }
    }
}
