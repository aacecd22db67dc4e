package dev.sluice.node.wallet;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.Tls;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.session.Sessions;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Serves the wallet. It sets no cookies, which browsers would also send to other ports of its host: every call carries
 * a key in a header, and comes from a page of the wallet's own origin.
 */
public final class WalletServer implements AutoCloseable {
    private static final int MAX_REQUEST_BYTES = 32 << 10;
    private static final int CALL_SECONDS = 60;
    private static final String BEARER = "Bearer ";

    private final Wallets wallets;
    private final Logins logins;
    private final WebServer web;

    /** Starts to listen. It serves the sessions that open afterwards. */
    public WalletServer(Endpoint address, Optional<Tls> tls, Sessions sessions) {
        wallets = new Wallets(sessions);
        logins = new Logins(sessions);
        web = new WebServer("the wallet", address, tls);
        web.start(this::handle);
    }

    /** The wallet's origin. */
    public String url() {
        return web.url();
    }

    /** An address that signs one browser in as the user of this token, once, and then sends it on to {@code next}. */
    public String signInLink(String token, String next) {
        return url() + "/#link=" + logins.newLink(token, next);
    }

    @Override
    public void close() {
        web.close();
    }

    private void handle(HttpExchange exchange) throws IOException {
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        Headers headers = exchange.getResponseHeaders();
        switch (path) {
            case "/" -> {
                headers.set("Cross-Origin-Opener-Policy", "same-origin");
                WebServer.sendFile(exchange, "wallet/page.html");
            }
            case "/approve" -> WebServer.sendFile(exchange, "wallet/approve.html");
            case "/frame" -> {
                // The one page that sites may embed. It shows nothing, so there is nothing to cover or to click.
                headers.set(WebServer.POLICY, WebServer.policy("'self'", "*"));
                headers.remove("X-Frame-Options");
                headers.set(WebServer.READERS, "cross-origin");
                WebServer.sendFile(exchange, "wallet/frame.html");
            }
            case "/sluice-wallet.js" -> {
                headers.set("Access-Control-Allow-Origin", "*");
                headers.set(WebServer.READERS, "cross-origin");
                WebServer.sendFile(exchange, "sluice-wallet.js");
            }
            case "/api/sign-in", "/api/user", "/api/site" -> call(exchange, path);
            default -> WebServer.sendPart(exchange, "wallet");
        }
    }

    private void call(HttpExchange exchange, String path) throws IOException {
        if (!exchange.getRequestMethod().equals("POST")) {
            exchange.getResponseHeaders().set("Allow", "POST");
            WebServer.sendText(exchange, 405, "Calls use POST.");
            return;
        }
        if (!web.isFromOwnPage(exchange)) {
            WebServer.sendText(exchange, 403, "Only the wallet's own pages may call it.");
            return;
        }
        byte[] body = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
        Failures.attempt(() -> dispatch(path, exchange.getRequestHeaders(), body)
                        .<Object>thenApply(result -> Map.of("result", result == null ? Map.of() : result)))
                .orTimeout(CALL_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failure -> Map.of("error", Problem.of(failure)))
                .thenAccept(answer -> web.sendLater(exchange, answer));
    }

    private CompletableFuture<?> dispatch(String path, Headers headers, byte[] body) {
        Refusal.require(body.length <= MAX_REQUEST_BYTES, Reason.LIMIT, "a request has at most 32 KiB");
        String authorization = Objects.requireNonNullElse(headers.getFirst("Authorization"), "");
        String key = authorization.startsWith(BEARER) ? authorization.substring(BEARER.length()) : "";
        if (path.equals("/api/site")) {
            Site site = wallets.site(key, Objects.requireNonNullElse(headers.getFirst("Sluice-Site"), ""));
            return site.allowance().run(() -> new SiteCalls(site).call(Fields.parse(body)));
        }
        if (path.equals("/api/sign-in")) {
            return CompletableFuture.completedFuture(logins.signIn(Fields.parse(body)));
        }
        UserWallet wallet = wallets.of(logins.session(key));
        return wallet.allowance().run(() -> new UserCalls(wallet, () -> logins.signOut(key)).call(Fields.parse(body)));
    }
}
