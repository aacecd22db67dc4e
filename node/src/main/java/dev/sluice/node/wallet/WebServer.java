package dev.sluice.node.wallet;

import com.google.gson.Gson;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.Tls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A server for browsers: it answers only under its own names, and puts strict headers on every answer. */
public final class WebServer implements AutoCloseable {
    /** The header for {@link #policy}. */
    public static final String POLICY = "Content-Security-Policy";

    static final String READERS = "Cross-Origin-Resource-Policy";

    private static final System.Logger LOG = System.getLogger(WebServer.class.getName());
    private static final Gson JSON = new Gson();
    private static final int THREADS = 32;
    private static final int QUEUE = 1024;
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    static {
        // The JDK's server has no other switches. Without them each answer waits 40 ms, and a silent client keeps a
        // thread for good.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "20");
    }

    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(QUEUE),
            task -> new Thread(task, "sluice-node-web"));
    private final HostNames names;
    private final HttpServer server;
    private final String scheme;

    /** Binds the address: with HTTP on loopback, and HTTPS anywhere else. */
    public WebServer(String what, Endpoint address, Optional<Tls> tls) {
        names = address.isLoopback() ? HostNames.ofLoopback(address) : HostNames.ofCertificate(tls.orElseThrow());
        scheme = address.isLoopback() ? "http://" : "https://";
        try {
            if (address.isLoopback()) {
                server = HttpServer.create(address.socketAddress(), 0);
            } else {
                HttpsConfigurator keys = new HttpsConfigurator(tls.orElseThrow().context());
                HttpsServer secure = HttpsServer.create(address.socketAddress(), 0);
                secure.setHttpsConfigurator(keys);
                server = secure;
            }
        } catch (IOException e) {
            throw new ConfigException("cannot serve " + what + " at " + address + ": " + e.getMessage(), e);
        }
        threads.allowCoreThreadTimeOut(true);
        server.setExecutor(threads);
    }

    /** A content security policy that allows a page its own files, and from elsewhere only what is named. */
    public static String policy(String scriptsAndFrames, String embedders) {
        return "default-src 'none'; script-src 'self' %1$s; frame-src %1$s; style-src 'self'; img-src 'self';"
                        .formatted(scriptsAndFrames)
                + " connect-src 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script';"
                + " trusted-types 'none'; frame-ancestors " + embedders;
    }

    /** Sends the script, style sheet or picture that the request names, if it lies in this folder. */
    public static void sendPart(HttpExchange exchange, String folder) throws IOException {
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        if (path.matches("/" + folder + "/[a-z-]{1,40}\\.(js|css|svg)")) {
            sendFile(exchange, path.substring(1));
        } else {
            sendText(exchange, 404, "There is no such page.");
        }
    }

    /** Sends one of the web files that come with the node. */
    public static void sendFile(HttpExchange exchange, String name) throws IOException {
        try (InputStream file = WebServer.class.getResourceAsStream("/dev/sluice/node/web/" + name)) {
            if (file == null) {
                sendText(exchange, 404, "There is no such file.");
            } else {
                String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
                send(exchange, 200, Objects.requireNonNull(type), file.readAllBytes());
            }
        }
    }

    static void sendText(HttpExchange exchange, int status, String text) throws IOException {
        send(exchange, status, "text/plain", (text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Starts to answer. The handler must end each exchange with one of this class's methods for sending. */
    public void start(HttpHandler handler) {
        server.createContext("/", exchange -> {
            Headers headers = exchange.getResponseHeaders();
            headers.set(POLICY, policy("'self'", "'none'"));
            headers.set(READERS, "same-origin");
            headers.set("X-Frame-Options", "DENY");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Referrer-Policy", "same-origin");
            headers.set("Cache-Control", "no-store");
            if (names.accepts(only(exchange, "Host"))) {
                handler.handle(exchange);
            } else {
                sendText(exchange, 421, "This server does not answer under that name.");
            }
        });
        server.start();
    }

    /** The server's origin. */
    public String url() {
        return scheme + names.first() + ":" + server.getAddress().getPort();
    }

    /** Sends a value as JSON, on a thread of this server, so that a slow reader holds up nothing else. */
    public void sendLater(HttpExchange exchange, Object value) {
        try {
            threads.execute(() -> {
                try {
                    send(exchange, 200, "application/json", JSON.toJson(value).getBytes(StandardCharsets.UTF_8));
                } catch (IOException e) {
                    LOG.log(System.Logger.Level.DEBUG, "a browser left before its answer", e);
                }
            });
        } catch (RejectedExecutionException e) {
            exchange.close();
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    boolean isFromOwnPage(HttpExchange exchange) {
        return only(exchange, "Origin").equalsIgnoreCase(scheme + only(exchange, "Host"));
    }

    private static String only(HttpExchange exchange, String header) {
        List<String> values = exchange.getRequestHeaders().get(header);
        return values != null && values.size() == 1 ? values.get(0) : "";
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
            exchange.sendResponseHeaders(status, head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }
}
