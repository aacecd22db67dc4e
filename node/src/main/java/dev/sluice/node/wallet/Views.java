package dev.sluice.node.wallet;

import dev.sluice.api.Budget;
import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Terms;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.node.session.Session;
import dev.sluice.spi.App;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JSON that both sites and the user see; sluice-wallet.ts has the same types. It holds no contact's alias. */
record Views(Session session) {
    record Money(String asset, String amount) {}

    record Balance(String asset, String mine, String peer) {}

    record AppState(String name, String data) {}

    record ChannelView(
            String id,
            String phase,
            long version,
            String peer,
            int end,
            List<Balance> balances,
            @Nullable AppState app,
            @Nullable String waitingFor,
            @Nullable String deadline) {}

    record Proposal(
            String id,
            String peer,
            List<Balance> balances,
            @Nullable AppState app,
            long challengeSeconds,
            String expiry) {}

    record Line(String asset, String most, String used, String left) {}

    record BudgetView(boolean active, @Nullable String until, List<Line> send, List<Line> receive) {}

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    List<Money> money(List<Amount> amounts) {
        return amounts.stream()
                .map(amount -> new Money(nameOf(amount.asset()), amount.toDecimal()))
                .toList();
    }

    ChannelView channel(Channel channel) {
        ChannelStatus status = channel.status();
        return new ChannelView(
                channel.id().toString(),
                word(status.phase()),
                status.version(),
                channel.peer().toString(),
                channel.end(),
                balances(channel.terms(), status::balance, status::peerBalance),
                app(channel.terms()).map(app -> current(app, channel)).orElse(null),
                status.waitingFor().orElse(null),
                status.deadline().map(Instant::toString).orElse(null));
    }

    Proposal proposal(String id, IncomingOffer offer) {
        Terms terms = offer.terms();
        return new Proposal(
                id,
                offer.from().toString(),
                balances(terms, terms::deposit, terms::peerDeposit),
                app(terms).map(app -> opening(app, terms)).orElse(null),
                terms.challengePeriod().toSeconds(),
                offer.expiry().toString());
    }

    BudgetView budget(BudgetStatus status) {
        Budget budget = status.budget();
        return new BudgetView(
                status.isActive(),
                budget.expiry().map(Instant::toString).orElse(null),
                lines(budget.mostToSend(), status::spent, status::leftToSend),
                lines(budget.mostToReceive(), status::received, status::leftToReceive));
    }

    Optional<App<?>> app(String name) {
        return session.apps().stream().filter(app -> app.name().equals(name)).findFirst();
    }

    Optional<App<?>> app(Terms terms) {
        return terms.app().flatMap(this::app);
    }

    private List<Line> lines(List<Amount> limits, Function<Asset, Amount> used, Function<Asset, Amount> left) {
        return limits.stream()
                .map(most -> new Line(
                        nameOf(most.asset()),
                        most.toDecimal(),
                        used.apply(most.asset()).toDecimal(),
                        left.apply(most.asset()).toDecimal()))
                .toList();
    }

    private List<Balance> balances(Terms terms, Function<Asset, Amount> mine, Function<Asset, Amount> peers) {
        return terms.assets().stream()
                .map(asset -> new Balance(
                        nameOf(asset),
                        mine.apply(asset).toDecimal(),
                        peers.apply(asset).toDecimal()))
                .toList();
    }

    private String nameOf(Asset asset) {
        return session.currencies().nameOf(asset);
    }

    private static <T> AppState current(App<T> app, Channel channel) {
        return new AppState(app.name(), app.encode(channel.position(app).data()).toHex());
    }

    private static <T> AppState opening(App<T> app, Terms terms) {
        return new AppState(app.name(), app.encode(terms.opening(app).data()).toHex());
    }
}
