package dev.sluice.node.wallet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Users;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** All that a user who is signed in can do. */
final class UserCalls {
    private static final int WAIT_SECONDS = 3;
    private static final String REFUSED = "the user refused";

    private final UserWallet wallet;
    private final Session session;
    private final Runnable signOut;

    UserCalls(UserWallet wallet, Runnable signOut) {
        this.wallet = wallet;
        this.session = wallet.session();
        this.signOut = signOut;
    }

    CompletableFuture<?> call(Fields request) {
        String method = request.text("method");
        Fields params = request.object("params");
        return switch (method) {
            case "overview" -> completedFuture(Overview.of(wallet));
            case "balances" -> completedFuture(new Views(session).money(onChain()));
            case "signOut" -> done(signOut);
            case "review" -> completedFuture(review(params));
            case "connect" -> completedFuture(Map.of("key", keyFor(origin(params), params)));
            case "grant" -> done(() -> grant(params));
            case "revoke" -> done(() -> wallet.grants().revoke(origin(params)));
            case "disconnect" ->
                done(() -> {
                    wallet.grants().revoke(origin(params));
                    wallet.keys().forget(origin(params));
                });
            case "open" -> started(session.client().open(offer(params)));
            case "topUp" -> started(topUp(channel(params), params));
            case "close" -> started(channel(params).close());
            case "forceClose" -> started(channel(params).forceClose());
            case "acceptOffer" -> started(accept(params));
            case "refuseOffer" -> done(() -> takeOffer(params).refuse(REFUSED));
            case "acceptPayment" ->
                started(session.payments().take(params.text("id")).item().accept());
            case "refusePayment" ->
                done(() -> session.payments().take(params.text("id")).item().refuse(REFUSED));
            default -> throw new Refusal(Reason.UNKNOWN_METHOD, "there is no method " + NodeException.quote(method));
        };
    }

    /** Checks what a site asks for, before the user sees it. */
    private Map<String, Object> review(Fields params) {
        String origin = origin(params);
        Views views = new Views(session);
        Fields request = params.object("request");
        request.optionalText("until").ifPresent(UserCalls::instant);
        return request.has("channel")
                ? Map.of("channel", views.channel(wallet.site(origin).channel(request.text("channel"))))
                : Map.of(
                        "send", views.money(request.amounts("send", assets())),
                        "receive", views.money(request.amounts("receive", assets())));
    }

    /** A browser keeps the key that it has, so that its top-ups do not crowd out the keys of others. */
    private String keyFor(String origin, Fields params) {
        return params.optionalText("key")
                .filter(key -> wallet.keys().has(origin, Users.digest(key)))
                .orElseGet(() -> wallet.keys().issue(origin));
    }

    private void grant(Fields params) {
        wallet.grants()
                .add(
                        origin(params),
                        params.amounts("send", assets()),
                        params.amounts("receive", assets()),
                        params.optionalText("until").map(UserCalls::instant));
    }

    private Offer offer(Fields params) {
        Asset asset = params.asset(assets());
        return session.withDefaults(
                        Offer.to(session.contacts().get(params.text("peer")).peer()))
                .deposit(asset.amount(params.text("deposit")))
                .peerDeposit(asset.amount(params.text("peerDeposit")));
    }

    private CompletableFuture<Void> topUp(Channel channel, Fields params) {
        Asset asset =
                session.currencies().get(params.text("asset"), channel.terms().assets());
        return channel.topUp(asset.amount(params.text("amount")));
    }

    private CompletableFuture<Channel> accept(Fields params) {
        return params.optionalText("origin")
                .map(Origins::check)
                .map(origin -> takeOffer(params).acceptWithin(origin))
                .orElseGet(() -> takeOffer(params).accept());
    }

    private IncomingOffer takeOffer(Fields params) {
        return session.offers().take(params.text("id")).item();
    }

    private Channel channel(Fields params) {
        return session.channel(params.text("channel"));
    }

    private List<Amount> onChain() {
        return assets().stream().map(session.client()::onChainBalance).toList();
    }

    private List<Asset> assets() {
        return session.currencies().list();
    }

    /** Waits just long enough to report a refusal. The page shows the rest as it goes, and a late failure as a warning. */
    private CompletableFuture<?> started(CompletableFuture<?> work) {
        CompletableFuture<Map<String, Boolean>> answer = new CompletableFuture<>();
        work.whenComplete((result, failure) -> {
            if (failure == null) {
                answer.complete(Map.of("done", true));
            } else if (!answer.completeExceptionally(failure)) {
                wallet.activity().onWarning(Failures.describe(Failures.unwrap(failure)));
            }
        });
        return answer.completeOnTimeout(Map.of("done", false), WAIT_SECONDS, TimeUnit.SECONDS);
    }

    private static CompletableFuture<?> done(Runnable work) {
        work.run();
        return completedFuture(Map.of("done", true));
    }

    private static String origin(Fields params) {
        return Origins.check(params.text("origin"));
    }

    private static Instant instant(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new Refusal(Reason.INVALID, "until must be a time such as 2030-01-31T12:00:00Z");
        }
    }
}
