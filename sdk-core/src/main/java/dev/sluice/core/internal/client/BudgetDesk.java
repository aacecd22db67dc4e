package dev.sluice.core.internal.client;

import dev.sluice.api.Budget;
import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Budgets;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Tally;
import dev.sluice.core.internal.record.Usage;
import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/** The durable budgets, as the user sees them. */
final class BudgetDesk implements Budgets {
    private record Status(Services services, BudgetRecord record, boolean isActive, Usage used, Usage committed)
            implements BudgetStatus {
        @Override
        public Budget budget() {
            Budget budget = Budget.named(record.name());
            for (Map.Entry<Bytes, BigInteger> limit :
                    record.limit().sent().units().entrySet()) {
                budget = budget.mostToSend(services.asset(limit.getKey()).units(limit.getValue()));
            }
            for (Map.Entry<Bytes, BigInteger> limit :
                    record.limit().received().units().entrySet()) {
                budget = budget.mostToReceive(services.asset(limit.getKey()).units(limit.getValue()));
            }
            return record.end() == Long.MAX_VALUE ? budget : budget.until(Instant.ofEpochMilli(record.end()));
        }

        @Override
        public Amount spent(Asset asset) {
            return asset.units(used.sent().get(asset.id()));
        }

        @Override
        public Amount received(Asset asset) {
            return asset.units(used.received().get(asset.id()));
        }

        @Override
        public Amount leftToSend(Asset asset) {
            return left(asset, Usage::sent);
        }

        @Override
        public Amount leftToReceive(Asset asset) {
            return left(asset, Usage::received);
        }

        @Override
        public String toString() {
            return "budget " + record.name();
        }

        private Amount left(Asset asset, Function<Usage, Tally> side) {
            BigInteger left = side.apply(record.limit())
                    .get(asset.id())
                    .subtract(side.apply(committed).get(asset.id()));
            return asset.units(isActive ? left.max(BigInteger.ZERO) : BigInteger.ZERO);
        }
    }

    private static final Instant LATEST_END = Instant.ofEpochMilli(Long.MAX_VALUE);

    private final Services services;
    private final Channels channels;
    private final Listeners listeners;
    private final Scheduler scheduler;
    private final Map<String, BudgetRecord> budgets = new ConcurrentSkipListMap<>();

    BudgetDesk(Services services, Channels channels, Listeners listeners, Scheduler scheduler) {
        this.services = services;
        this.channels = channels;
        this.listeners = listeners;
        this.scheduler = scheduler;
    }

    @Override
    public CompletableFuture<BudgetStatus> grant(Budget budget) {
        Usage limit = new Usage(Tally.of(budget.mostToSend()), Tally.of(budget.mostToReceive()));
        long end = budget.expiry()
                .filter(LATEST_END::isAfter)
                .map(time -> time.isAfter(Instant.EPOCH) ? time.toEpochMilli() : 0)
                .orElse(Long.MAX_VALUE);
        return change(budget.name(), new Command.Grant(budget.name(), limit, end));
    }

    @Override
    public CompletableFuture<BudgetStatus> revoke(String name) {
        return change(name, new Command.Revoke(name));
    }

    @Override
    public Optional<BudgetStatus> find(String name) {
        return Optional.ofNullable(budgets.get(name)).map(this::status);
    }

    @Override
    public List<BudgetStatus> list() {
        return budgets.values().stream().map(this::status).toList();
    }

    void publish(BudgetRecord budget) {
        budgets.put(budget.name(), budget);
        if (!listeners.isEmpty()) {
            BudgetStatus status = status(budget);
            listeners.tell(listener -> listener.onBudget(status));
        }
    }

    private CompletableFuture<BudgetStatus> change(String name, Command command) {
        return services.calls()
                .call(command, (result, promise) -> promise.keep(find(name).orElseThrow()));
    }

    private BudgetStatus status(BudgetRecord budget) {
        Usage used = budget.settled();
        Usage committed = budget.settled();
        for (ChannelRecord channel : budget.channels().stream()
                .flatMap(id -> channels.find(id).stream())
                .map(ChannelHandle::record)
                .toList()) {
            used = used.counting(channel);
            committed = channel.closed ? committed.counting(channel) : committed.reserving(channel);
        }
        return new Status(services, budget, budget.isActive(scheduler.now()), used, committed);
    }
}
