package dev.sluice.node.wallet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Peer;
import dev.sluice.model.Position;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.Contact;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.Session;
import dev.sluice.spi.App;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** All that an approved site can do. */
final class SiteCalls {
    private record AssetView(String symbol, int decimals) {}

    private record Information(int version, String account, List<AssetView> assets, List<String> apps) {}

    private record State(
            Views.@Nullable BudgetView budget, List<Views.ChannelView> channels, List<Views.Proposal> proposals) {}

    private static final int API_VERSION = 1;
    private static final int CLOSE_SECONDS = 20;

    private final Site site;
    private final Session session;
    private final Views views;

    SiteCalls(Site site) {
        this.site = site;
        this.session = site.session();
        this.views = new Views(session);
    }

    CompletableFuture<?> call(Fields request) {
        return Failures.attempt(() -> dispatch(request.text("method"), request.object("params")))
                .exceptionally(failure -> {
                    throw withoutSecrets(Failures.unwrap(failure));
                });
    }

    private CompletableFuture<?> dispatch(String method, Fields params) {
        return switch (method) {
            case "getWalletInformation" -> completedFuture(information());
            case "getState" -> completedFuture(state());
            case "getChannel" -> completedFuture(views.channel(site.channel(params.text("channel"))));
            case "createChannel" ->
                site.openings().run(() -> session.client().open(offer(params))).thenApply(views::channel);
            case "expectChannel" -> completedFuture(expect(params));
            case "joinChannel" ->
                site.openings()
                        .run(() ->
                                site.proposals().take(params.text("proposal")).acceptWithin(site.origin()))
                        .thenApply(views::channel);
            case "updateChannel" -> update(site.channel(params.text("channel")), params);
            case "closeChannel" -> close(site.channel(params.text("channel")));
            default -> throw new Refusal(Reason.UNKNOWN_METHOD, "there is no method " + NodeException.quote(method));
        };
    }

    private Information information() {
        return new Information(
                API_VERSION,
                session.client().account().toString(),
                assets().stream()
                        .map(asset -> new AssetView(asset.symbol(), asset.decimals()))
                        .toList(),
                session.apps().stream().map(App::name).toList());
    }

    private State state() {
        return new State(
                site.budget().map(views::budget).orElse(null),
                site.channels().stream().map(views::channel).toList(),
                site.proposals().list().entrySet().stream()
                        .map(entry -> views.proposal(entry.getKey(), entry.getValue()))
                        .toList());
    }

    private Offer offer(Fields params) {
        Contact hub = session.hub().orElseThrow(() -> new Refusal(Reason.UNAVAILABLE, "the user has no hub"));
        Offer offer = session.withDefaults(Offer.to(peer(params.object("peer"))))
                .via(hub.peer().account())
                .within(site.origin());
        for (Amount amount : params.amounts("deposit", assets())) {
            offer = offer.deposit(amount);
        }
        for (Amount amount : params.amounts("peerDeposit", assets())) {
            offer = offer.peerDeposit(amount);
        }
        for (Amount amount : params.amounts("maxFee", assets())) {
            offer = offer.maxFee(amount);
        }
        if (params.has("app")) {
            String name = params.object("app").text("name");
            App<?> app = views.app(name)
                    .orElseThrow(
                            () -> new Refusal(Reason.INVALID, "the wallet has no app " + NodeException.quote(name)));
            offer = withApp(offer, app, params.object("app"));
        }
        return offer;
    }

    /** An offer's addresses replace those that the client knows, so a site's must not count for the user's peers. */
    private Peer peer(Fields named) {
        Account account = session.client().parseAccount(named.text("account"));
        Peer given = site.dialling().check(account, named.texts("addresses"));
        return session.contacts()
                .find(account)
                .map(Contact::peer)
                .orElseGet(() -> site.isKnownElsewhere(account) ? Peer.of(account) : given);
    }

    private Map<String, String> expect(Fields params) {
        site.requireActiveBudget();
        site.proposals().expect(session.client().parseAccount(params.text("peer")));
        return Map.of();
    }

    private CompletableFuture<?> update(Channel channel, Fields params) {
        Refusal.require(params.has("pay") != params.has("move"), Reason.INVALID, "give either pay or move");
        CompletableFuture<?> done = params.has("pay")
                ? channel.pay(payment(params.object("pay")))
                : move(
                        channel,
                        views.app(channel.terms())
                                .orElseThrow(() -> new Refusal(Reason.INVALID, "the channel has no app")),
                        params.object("move"));
        return done.thenApply(unused -> views.channel(channel));
    }

    private Payment payment(Fields pay) {
        Payment payment = Payment.of(pay.amount(assets()))
                .reference(pay.optionalText("reference").orElse(""));
        return pay.optionalText("id").map(payment::id).orElse(payment);
    }

    private <T> CompletableFuture<Void> move(Channel channel, App<T> app, Fields move) {
        Funds balances = channel.position(app).balances();
        for (Fields change : move.objects("balances")) {
            Asset asset = change.asset(assets());
            int index = channel.terms().assets().indexOf(asset);
            Refusal.require(index >= 0, Reason.INVALID, "the channel holds no " + asset.symbol());
            Amount mine = asset.amount(change.text("mine"));
            Refusal.require(
                    mine.units().compareTo(balances.total(index)) <= 0,
                    Reason.INVALID,
                    "the balance is more than the channel holds");
            balances = balances.transfer(
                    index, channel.end(), balances.get(index, channel.end()).subtract(mine.units()));
        }
        return channel.move(app, new Position<>(decode(app, move), balances));
    }

    /** A close may wait a long time for a silent peer. Then the site gets the channel as it stands. */
    private CompletableFuture<?> close(Channel channel) {
        return channel.close()
                .thenApply(unused -> channel)
                .completeOnTimeout(channel, CLOSE_SECONDS, TimeUnit.SECONDS)
                .thenApply(views::channel);
    }

    private List<Asset> assets() {
        return session.currencies().list();
    }

    private static <T> Offer withApp(Offer offer, App<T> app, Fields state) {
        return offer.app(app, decode(app, state));
    }

    private static <T> T decode(App<T> app, Fields state) {
        Bytes data = Bytes.fromHex(state.text("data"));
        try {
            return app.decode(data);
        } catch (RuntimeException e) {
            throw new Refusal(Reason.INVALID, "the app cannot read this data: " + e.getMessage());
        }
    }

    /** Other messages may tell of the user's files, chain provider or balance with the hub. */
    private static Refusal withoutSecrets(Throwable failure) {
        Reason reason = Problem.reasonOf(failure);
        String message = Failures.describe(failure);
        if (reason == Reason.INSUFFICIENT_FUNDS) {
            return new Refusal(reason, "the channel, or one on the path through the hub, holds too little");
        }
        if (failure instanceof Refusal || failure instanceof RefusedException || reason == Reason.INVALID) {
            return new Refusal(reason, message);
        }
        return new Refusal(
                reason, reason == Reason.IN_DOUBT ? "it may still take effect" : "the wallet could not do it");
    }
}
