package dev.sluice.core.internal.client;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Payment;
import dev.sluice.api.Receipt;
import dev.sluice.api.Terms;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.error.FundingException;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A channel's newest durable record, and the calls that wait for it to reach some point. */
final class ChannelHandle implements Channel {
    private record Awaited(Promise<?> promise, Predicate<ChannelRecord> settle) {}

    private final Services services;
    private volatile ChannelRecord record;
    private List<Awaited> awaited = List.of();

    ChannelHandle(Services services, ChannelRecord record) {
        this.services = services;
        this.record = record;
    }

    ChannelRecord record() {
        return record;
    }

    Asset asset(int index) {
        return services.asset(record.params.assets().get(index));
    }

    void publish(ChannelRecord next) {
        record = next;
        if (!awaited.isEmpty()) {
            awaited = awaited.stream().filter(wait -> !wait.settle().test(next)).toList();
        }
    }

    void abandon(InDoubtException cause) {
        awaited.forEach(wait -> wait.promise().fail(cause));
    }

    void awaitOpen(Promise<Channel> promise) {
        await(promise, channel -> {
            SluiceException cause = channel.live.failure;
            if (channel.opened) {
                promise.keep(this);
            } else if (channel.isEnding()) {
                promise.fail(new FundingException(
                        "channel " + channel.id + " did not open: "
                                + (cause == null ? "it was given up" : cause.getMessage()),
                        cause));
            }
            return channel.opened || channel.isEnding();
        });
    }

    @Override
    public ChannelId id() {
        return record.id;
    }

    @Override
    public Account peer() {
        return record.peer();
    }

    @Override
    public int end() {
        return record.member;
    }

    @Override
    public Terms terms() {
        return TermsView.of(services, record);
    }

    @Override
    public Optional<String> budget() {
        return Optional.ofNullable(record.budget);
    }

    @Override
    public ChannelStatus status() {
        return new StatusView(record);
    }

    @Override
    public CompletableFuture<Receipt> pay(Payment payment) {
        BigInteger[] amounts = new BigInteger[record.params.assets().size()];
        Arrays.fill(amounts, BigInteger.ZERO);
        payment.paid().forEach(amount -> amounts[indexOf(amount)] = amount.units());
        payment.requested()
                .forEach(amount -> amounts[indexOf(amount)] = amount.units().negate());
        Op.Pay pay = new Op.Pay(List.of(amounts), payment.reference());
        Command command = new Command.Update(id(), pay);
        String id = payment.id().orElse(null);
        BiConsumer<@Nullable Object, Promise<Receipt>> onDone = (version, promise) ->
                promise.keep(new TransferView(this, pay, true, (Long) Objects.requireNonNull(version), id));
        if (id == null) {
            return services.calls().call(command, onDone);
        }
        return services.calls().make(promise -> payOnce(id, pay, new Calls.Caller<>(promise, onDone)));
    }

    @Override
    public CompletableFuture<Void> topUp(Amount amount) {
        int asset = indexOf(positive(amount));
        return services.calls()
                .call(
                        new Command.TopUp(id(), asset, amount.units()),
                        (total, promise) -> await(
                                promise,
                                channel -> settleTopUp(
                                        channel, asset, (BigInteger) Objects.requireNonNull(total), promise)));
    }

    @Override
    public CompletableFuture<Void> withdraw(Amount amount) {
        int asset = indexOf(positive(amount));
        return services.calls()
                .call(new Command.Update(id(), new Op.Withdraw(asset, amount.units())), (result, promise) -> {
                    BigInteger released = record.currentState().released().get(asset, end());
                    awaitThat(
                            promise,
                            channel -> channel.closed
                                    || (channel.live.view != null
                                            && channel.live
                                                            .view
                                                            .settled()
                                                            .withdrawn()
                                                            .get(asset, end())
                                                            .compareTo(released)
                                                    >= 0));
                });
    }

    @Override
    public <T> Position<T> position(App<T> app) {
        return services.position(record.params, record.currentState(), app);
    }

    @Override
    public <T> CompletableFuture<Void> move(App<T> app, Position<T> next) {
        services.requireApp(record.params, app);
        Bytes data = app.encode(next.data());
        if (data.size() > Limits.MAX_APP_DATA_BYTES) {
            throw new IllegalArgumentException("app data has at most 4096 bytes, not " + data.size());
        }
        return services.calls()
                .call(
                        new Command.Update(id(), new Op.Move(new Position<>(data, next.balances()))),
                        (result, promise) -> promise.keep(null));
    }

    @Override
    public CompletableFuture<Void> close() {
        return close(false);
    }

    @Override
    public CompletableFuture<Void> forceClose() {
        return close(true);
    }

    @Override
    public CompletableFuture<Void> whenClosed() {
        return record.closed
                ? CompletableFuture.completedFuture(null)
                : services.calls().make(this::awaitClosed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChannelHandle that && id().equals(that.id()) && end() == that.end();
    }

    @Override
    public int hashCode() {
        return id().hashCode();
    }

    @Override
    public String toString() {
        return "channel " + id() + " (" + status() + ")";
    }

    /** A payment with an id is in the log once it is done, and among the calls until then. */
    private void payOnce(String id, Op.Pay pay, Calls.Caller<Receipt> caller) {
        Ticket ticket = Ticket.named(id(), id);
        Command command = new Command.Update(id(), pay);
        if (!services.calls().join(ticket, command, caller)) {
            services.payments()
                    .find(id(), id)
                    .ifPresentOrElse(
                            logged -> {
                                Calls.requireSamePayment(logged.op().equals(pay));
                                caller.reply(logged.version());
                            },
                            () -> services.calls().start(ticket, command, caller));
        }
    }

    private CompletableFuture<Void> close(boolean force) {
        return record.closed
                ? whenClosed()
                : services.calls().call(new Command.Close(id(), force), (result, promise) -> awaitClosed(promise));
    }

    private void awaitClosed(Promise<Void> promise) {
        awaitThat(promise, channel -> channel.closed);
    }

    private static boolean settleTopUp(ChannelRecord channel, int asset, BigInteger total, Promise<Void> promise) {
        ChainView view = channel.live.view;
        SluiceException failure = channel.live.failure;
        boolean deposited = view != null
                && view.latest().deposited().get(asset, channel.member).compareTo(total) >= 0;
        if (channel.state().credited().get(asset, channel.member).compareTo(total) >= 0) {
            promise.keep(null);
        } else if (failure != null && channel.depositTarget == null && !deposited) {
            promise.fail(failure);
        } else if (channel.closed || channel.live.creditDeclined) {
            promise.fail(new FundingException(
                    "the top-up was not credited; what was deposited comes back when the channel closes", null));
        } else {
            return false;
        }
        return true;
    }

    private void awaitThat(Promise<Void> promise, Predicate<ChannelRecord> reached) {
        await(promise, channel -> {
            boolean done = reached.test(channel);
            if (done) {
                promise.keep(null);
            }
            return done;
        });
    }

    private void await(Promise<?> promise, Predicate<ChannelRecord> settle) {
        if (!settle.test(record)) {
            awaited = Stream.concat(awaited.stream(), Stream.of(new Awaited(promise, settle)))
                    .toList();
        }
    }

    private int indexOf(Amount amount) {
        return Services.indexOf(record.params, amount.asset());
    }

    private static Amount positive(Amount amount) {
        if (amount.isZero()) {
            throw new IllegalArgumentException("the amount must be more than zero");
        }
        return amount;
    }
}
