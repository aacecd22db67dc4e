package dev.sluice.node.daemon;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.Tls;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Serves {@code /healthz}, {@code /readyz} and {@code /metrics}: over HTTP on loopback, and HTTPS anywhere else. */
final class StatusServer implements AutoCloseable {
    private static final int MAX_REQUESTS = 32;

    private final ExecutorService threads = new ThreadPoolExecutor(
            0,
            MAX_REQUESTS,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            task -> new Thread(task, "sluice-node-status"));
    private final Metrics metrics;
    private final BooleanSupplier ready;
    private final HttpServer server;
    private final Endpoint address;

    StatusServer(Endpoint wanted, Optional<Tls> tls, Metrics metrics, BooleanSupplier ready) {
        this.metrics = metrics;
        this.ready = ready;
        try {
            server = wanted.isLoopback()
                    ? HttpServer.create(wanted.socketAddress(), 0)
                    : secure(wanted, tls.orElseThrow());
        } catch (IOException e) {
            throw new ConfigException("cannot serve metrics at " + wanted + ": " + e.getMessage(), e);
        }
        address = wanted.withPort(server.getAddress().getPort());
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    String url() {
        return (address.isLoopback() ? "http://" : "https://") + address;
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static HttpServer secure(Endpoint wanted, Tls tls) throws IOException {
        HttpsConfigurator configurator = new HttpsConfigurator(tls.context());
        HttpsServer secure = HttpsServer.create(wanted.socketAddress(), 0);
        secure.setHttpsConfigurator(configurator);
        return secure;
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/healthz" -> send(exchange, 200, "alive\n");
                case "/readyz" -> {
                    boolean isReady = ready.getAsBoolean();
                    send(exchange, isReady ? 200 : 503, isReady ? "ready\n" : "not ready; the log says why\n");
                }
                case "/metrics" -> send(exchange, 200, metrics.scrape());
                default -> send(exchange, 404, "try /healthz, /readyz or /metrics\n");
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : text.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }
}
