package dev.sluice.ethereum.devnet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Stands before anvil on loopback, and behaves as badly as a test tells it to. */
final class FaultyProxy implements AutoCloseable {
    static final String API_KEY = "k3y-0f-the-provider";
    static final ObjectMapper JSON = new ObjectMapper();

    record Reply(int status, JsonNode body) {
        static Reply result(Object result) {
            return new Reply(200, JSON.createObjectNode().set("result", JSON.valueToTree(result)));
        }

        static Reply error(int code, String message) {
            ObjectNode body = JSON.createObjectNode();
            body.putObject("error").put("code", code).put("message", message);
            return new Reply(200, body);
        }

        static Reply status(int status) {
            return new Reply(status, JSON.getNodeFactory().textNode("<html>"));
        }
    }

    record Request(FaultyProxy proxy, JsonNode body) {
        boolean is(String method) {
            return body.path("method").asText().equals(method);
        }

        JsonNode param(int index) {
            return body.path("params").path(index);
        }

        Reply forward() {
            return proxy.forward(body);
        }

        /** Answers only when the proxy is closed. */
        Reply hang() {
            try {
                proxy.closed.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            return Reply.status(504);
        }
    }

    volatile Function<Request, Reply> behaviour = Request::forward;

    private final URI target;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
    private final CountDownLatch closed = new CountDownLatch(1);

    FaultyProxy(String target) {
        this.target = URI.create(target);
        // Without this, each answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/v3/" + API_KEY;
    }

    void on(String method, Function<Request, Reply> instead) {
        Function<Request, Reply> otherwise = behaviour;
        behaviour = request -> (request.is(method) ? instead : otherwise).apply(request);
    }

    void goDown() {
        behaviour = request -> Reply.status(503);
    }

    void recover() {
        behaviour = Request::forward;
    }

    List<Request> requests(String method) {
        return requests.stream().filter(request -> request.is(method)).toList();
    }

    int requestCount() {
        return requests.size();
    }

    @Override
    public void close() {
        closed.countDown();
        server.stop(0);
        threads.shutdownNow();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            Request request =
                    new Request(this, JSON.readTree(exchange.getRequestBody().readAllBytes()));
            requests.add(request);
            Reply reply = behaviour.apply(request);
            byte[] body = JSON.writeValueAsBytes(reply.body());
            exchange.sendResponseHeaders(reply.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Reply forward(JsonNode request) {
        try {
            HttpURLConnection connection = (HttpURLConnection) target.toURL().openConnection();
            byte[] body = JSON.writeValueAsBytes(request);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setFixedLengthStreamingMode(body.length);
            connection.setDoOutput(true);
            connection.getOutputStream().write(body);
            return new Reply(200, JSON.readTree(connection.getInputStream().readAllBytes()));
        } catch (IOException e) {
            return Reply.status(502);
        }
    }
}
