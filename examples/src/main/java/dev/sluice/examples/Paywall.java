package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Alice buys responses of an HTTP API one at a time, through a hub that both she and the seller have a channel with. */
final class Paywall implements Main.Script {
    private static final int PURCHASES = 3;
    private static final int COPIES = 8;

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    @Override
    public void run(Stage stage) throws IOException {
        Asset coin = stage.chain().nativeAsset();
        Amount price = coin.amount("0.0001");
        stage.step("A seller starts its API, and Alice opens a virtual channel to it through a hub");
        PaidApi api = new PaidApi(price);
        stage.atEnd(api::close);
        Client alice = stage.start(stage.client(stage.accounts().newUser("Alice")));
        Client hub = stage.start(stage.client(stage.accounts().newUser("Hub"))
                .onOffer(IncomingOffer::accept)
                .intermediary(IntermediaryPolicy.lending(coin.amount("1"))));
        Client seller = stage.start(stage.client(stage.accounts().newUser("Seller"))
                .onOffer(IncomingOffer::accept)
                .screenPayments(api::screen));
        stage.accounts().show();
        Channel near =
                alice.open(Offer.to(hub.asPeer()).deposit(coin.amount("1"))).join();
        Channel far =
                hub.open(Offer.to(seller.asPeer()).deposit(coin.amount("1"))).join();
        Waits.viewOf(hub, near);
        Waits.viewOf(seller, far);
        Channel channel = alice.open(
                        Offer.to(seller.asPeer()).via(hub.account()).deposit(coin.amount("0.01")))
                .join();

        stage.step("Without payment, the API at " + api.uri() + " names its price");
        HttpResponse<String> unpaid = expect(stage, 402, get(api, "none"));
        Amount asked = coin.amount(unpaid.headers().firstValue(PaidApi.PRICE).orElseThrow());

        stage.step("Each payment buys one response");
        String ticket = "";
        for (int purchase = 0; purchase < PURCHASES; purchase++) {
            ticket = buy(channel, asked);
            expect(stage, 200, get(api, ticket));
        }

        stage.step("A ticket works once, and too small a payment buys nothing");
        expect(stage, 402, get(api, ticket));
        String shared = buy(channel, asked);
        List<CompletableFuture<HttpResponse<String>>> race =
                Stream.generate(() -> get(api, shared)).limit(COPIES).toList();
        long served = race.stream()
                .filter(response -> response.join().statusCode() == 200)
                .count();
        stage.say("Of %d requests at once with one ticket, %d was served", COPIES, served);
        stage.check(served == 1, "one payment bought " + served + " responses");
        Throwable refusal = channel.pay(Payment.of(coin.units(1)).reference("cheap"))
                .handle((receipt, failure) -> failure)
                .join();
        stage.check(refusal != null, "the seller took too small a payment");
        stage.say("The seller refuses %s", coin.units(1));
        expect(stage, 402, get(api, "cheap"));

        stage.step("All channels close");
        channel.close().join();
        CompletableFuture.allOf(near.close(), far.close()).join();
        stage.accounts().show();
        stage.accounts().expectLoss(alice.account(), price.times(PURCHASES + 1));
        stage.accounts().expectGain(hub.account(), coin.units(0));
        stage.accounts().expectGain(seller.account(), price.times(PURCHASES + 1));
        stage.showCosts();
    }

    private static String buy(Channel channel, Amount price) {
        String ticket = UUID.randomUUID().toString();
        channel.pay(Payment.of(price).reference(ticket)).join();
        return ticket;
    }

    private CompletableFuture<HttpResponse<String>> get(PaidApi api, String ticket) {
        HttpRequest request = HttpRequest.newBuilder(api.uri())
                .header(PaidApi.TICKET, ticket)
                .timeout(Duration.ofMinutes(1))
                .build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    }

    private static HttpResponse<String> expect(
            Stage stage, int status, CompletableFuture<HttpResponse<String>> request) {
        HttpResponse<String> response = request.join();
        stage.say("%d %s", response.statusCode(), response.body());
        stage.check(response.statusCode() == status, "the API should have answered " + status);
        return response;
    }
}
