package dev.sluice.node.shop;

import com.sun.net.httpserver.HttpExchange;
import dev.sluice.api.Client;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Receipt;
import dev.sluice.model.Amount;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.wallet.WebServer;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The site. A reader pays with a reference that names the article and ends in a secret, and shows that reference to get
 * the text. The shop believes only its own client about what was paid.
 */
final class Shop implements AutoCloseable {
    private static final Pattern ARTICLE = Pattern.compile("/read/(article-([1-9][0-9]?)-[0-9a-f]{32})");
    private static final int MAX_ORDERS = 10_000;
    private static final int WAIT_SECONDS = 5;

    private final Client client;
    private final String wallet;
    private final Amount price;
    private final Map<String, CompletableFuture<Boolean>> orders = new LinkedHashMap<>();
    private final WebServer web;

    Shop(Client client, String wallet, Endpoint address) {
        this.client = client;
        this.wallet = wallet;
        price = client.nativeAsset().amount("0.01");
        client.addListener(new ClientListener() {
            @Override
            public void onPayment(Receipt receipt) {
                if (receipt.received().contains(price)) {
                    order(receipt.reference()).complete(true);
                }
            }
        });
        web = new WebServer("the shop", address, Optional.empty());
        web.start(this::handle);
    }

    String url() {
        return web.url();
    }

    @Override
    public void close() {
        web.close();
    }

    private void handle(HttpExchange exchange) throws IOException {
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        Matcher article = ARTICLE.matcher(path);
        if (path.equals("/")) {
            exchange.getResponseHeaders().set(WebServer.POLICY, WebServer.policy(wallet, "'none'"));
            WebServer.sendFile(exchange, "shop/shop.html");
        } else if (path.equals("/catalogue")) {
            web.sendLater(exchange, catalogue());
        } else if (article.matches() && Integer.parseInt(article.group(2)) <= Articles.ALL.size()) {
            String text =
                    Articles.ALL.get(Integer.parseInt(article.group(2)) - 1).text();
            // The payer can hear that a payment is done a moment before the shop's listener does.
            order(article.group(1))
                    .copy()
                    .completeOnTimeout(false, WAIT_SECONDS, TimeUnit.SECONDS)
                    .thenAccept(paid -> web.sendLater(exchange, paid ? Map.of("text", text) : Map.of()));
        } else {
            // The page borrows the wallet's icon and its helpers for building elements.
            WebServer.sendPart(exchange, path.startsWith("/wallet/") ? "wallet" : "shop");
        }
    }

    private Map<String, Object> catalogue() {
        return Map.of(
                "wallet",
                wallet,
                "peer",
                Map.of(
                        "account",
                        client.account().toString(),
                        "addresses",
                        client.asPeer().addresses()),
                "price",
                Map.of("asset", price.asset().symbol(), "amount", price.toDecimal()),
                "budget",
                price.times(20).toDecimal(),
                "titles",
                Articles.ALL.stream().map(Articles.Article::title).toList());
    }

    private synchronized CompletableFuture<Boolean> order(String reference) {
        if (orders.size() >= MAX_ORDERS && !orders.containsKey(reference)) {
            orders.remove(orders.keySet().iterator().next());
        }
        return orders.computeIfAbsent(reference, unused -> new CompletableFuture<>());
    }
}
