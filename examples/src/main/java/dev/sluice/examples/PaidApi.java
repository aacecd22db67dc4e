package dev.sluice.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.model.Amount;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An HTTP API that answers 402 until it is paid. A buyer makes up a secret ticket, pays the price with that ticket as the
 * reference, and shows the ticket in a header. Tickets are kept in memory.
 */
final class PaidApi implements AutoCloseable {
    static final String PRICE = "Sluice-Price";
    static final String TICKET = "Sluice-Ticket";
    private static final int MAX_UNUSED_TICKETS = 10_000;

    private final Amount price;
    private final HttpServer server;
    private final ExecutorService workers = Executors.newFixedThreadPool(4);
    /** Whether each payment went through. The buyer may hear of that, and come, a moment before this side does. */
    private final Map<String, CompletableFuture<Boolean>> tickets = new ConcurrentHashMap<>();

    private final AtomicInteger sold = new AtomicInteger();

    PaidApi(Amount price) throws IOException {
        this.price = price;
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.setExecutor(workers);
        server.createContext("/prime", this::serve);
        server.start();
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/prime");
    }

    /** Takes only payments that buy something, so that a buyer's mistake costs it nothing. */
    void screen(IncomingPayment payment) {
        String ticket = payment.reference();
        CompletableFuture<Boolean> paid = new CompletableFuture<>();
        if (!payment.received().equals(List.of(price))) {
            payment.refuse("the price is " + price);
        } else if (tickets.size() >= MAX_UNUSED_TICKETS) {
            payment.refuse("too many tickets are unused");
        } else if (ticket.isEmpty() || tickets.putIfAbsent(ticket, paid) != null) {
            payment.refuse("the reference must be a new ticket");
        } else {
            payment.accept().whenComplete((done, failure) -> {
                if (failure != null) {
                    tickets.remove(ticket, paid);
                }
                paid.complete(failure == null);
            });
        }
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }

    private void serve(HttpExchange exchange) throws IOException {
        String ticket = exchange.getRequestHeaders().getFirst(TICKET);
        // Of many requests with one ticket, only one can remove it.
        CompletableFuture<Boolean> paid = ticket == null ? null : tickets.remove(ticket);
        if (paid != null && paid.join()) {
            reply(
                    exchange,
                    200,
                    "a fresh prime: "
                            + BigInteger.TEN
                                    .pow(9)
                                    .multiply(BigInteger.valueOf(sold.incrementAndGet()))
                                    .nextProbablePrime());
        } else {
            exchange.getResponseHeaders().set(PRICE, price.toDecimal());
            reply(exchange, 402, "pay " + price + " with a new ticket as the reference");
        }
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
