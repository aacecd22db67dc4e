package dev.sluice.ethereum.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sluice.ethereum.internal.rpc.RpcException.Kind;
import dev.sluice.model.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends JSON-RPC requests to one URL, on the caller's thread. Java 17's newer HTTP client cannot be closed. */
public final class Endpoint implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_REPLY_BYTES = 16 << 20;
    private static final int RATE_LIMIT_RETRIES = 3;
    private static final long FIRST_PAUSE_MILLIS = 200;
    private static final Pattern REVERT_DATA = Pattern.compile("0x((?:[0-9a-fA-F]{2})++)");

    private record Reply(int status, long retryAfterSeconds, JsonNode body) {}

    private final SecretUrl url;
    private final Duration timeout;
    private final Set<HttpURLConnection> waiting = ConcurrentHashMap.newKeySet();
    private final CountDownLatch closed = new CountDownLatch(1);

    public Endpoint(String url, Duration timeout) {
        this.url = new SecretUrl(url);
        this.timeout = timeout;
    }

    /** The result, which may be JSON's null. Waits out a short rate limit. */
    public JsonNode request(String method, Object... params) {
        for (int retry = 0; ; retry++) {
            Reply reply = post(method, params);
            if (reply.status() == 200
                    && reply.body().has("result")
                    && !reply.body().hasNonNull("error")) {
                return reply.body().path("result");
            }
            RpcException error = error(method, reply);
            long pause = Math.max(FIRST_PAUSE_MILLIS << retry, reply.retryAfterSeconds() * 1000);
            if (error.kind() != Kind.RATE_LIMITED
                    || retry == RATE_LIMIT_RETRIES
                    || pause > timeout.toMillis()
                    || closesWithin(pause)) {
                throw error;
            }
        }
    }

    /** Makes the requests under way fail, and all later ones. */
    @Override
    public void close() {
        closed.countDown();
        waiting.forEach(HttpURLConnection::disconnect);
    }

    @Override
    public String toString() {
        return url.toString();
    }

    private Reply post(String method, Object[] params) {
        Map<String, Object> request = Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", List.of(params));
        for (boolean again = true; ; again = false) {
            try {
                return exchange(JSON.writeValueAsBytes(request));
            } catch (SocketTimeoutException e) {
                throw new RpcException(Kind.OVERSIZED, this + " did not answer " + method + " in time");
            } catch (IOException e) {
                // The server may have dropped a connection that was kept alive.
                if (!again) {
                    throw new RpcException(Kind.UNREACHABLE, this + " cannot be reached: " + url.scrub(e.toString()));
                }
            }
        }
    }

    private Reply exchange(byte[] request) throws IOException {
        long deadline = System.nanoTime() + timeout.toNanos();
        HttpURLConnection connection = url.open();
        connection.setConnectTimeout((int) timeout.toMillis());
        connection.setReadTimeout((int) timeout.toMillis());
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("Content-Type", "application/json");
        connection.setRequestProperty("Accept", "application/json");
        connection.setFixedLengthStreamingMode(request.length);
        connection.setDoOutput(true);
        int status;
        waiting.add(connection);
        try {
            requireOpen();
            try (OutputStream out = connection.getOutputStream()) {
                out.write(request);
            }
            requireOpen();
            status = connection.getResponseCode();
        } catch (IOException | RuntimeException e) {
            connection.disconnect();
            // A connection that close() takes away fails in many ways.
            requireOpen();
            throw e;
        } finally {
            waiting.remove(connection);
        }
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            long retryAfter = Math.min(3600, connection.getHeaderFieldLong("Retry-After", 0));
            return new Reply(status, retryAfter, parse(read(in, deadline)));
        }
    }

    private byte[] read(@Nullable InputStream in, long deadline) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        byte[] chunk = new byte[8192];
        for (int size; in != null && (size = in.read(chunk)) >= 0; ) {
            body.write(chunk, 0, size);
            requireOpen();
            if (body.size() > MAX_REPLY_BYTES) {
                throw new RpcException(Kind.OVERSIZED, this + " sent an answer of more than 16 MiB");
            }
            if (System.nanoTime() - deadline > 0) {
                throw new SocketTimeoutException();
            }
        }
        return body.toByteArray();
    }

    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    private RpcException error(String method, Reply reply) {
        JsonNode error = reply.body().path("error");
        if (reply.status() == 429) {
            return new RpcException(Kind.RATE_LIMITED, this + " limits the rate of requests");
        }
        if (!error.isObject()) {
            String what = reply.status() == 200 ? "something that is not JSON-RPC" : "HTTP status " + reply.status();
            Kind kind = reply.status() == 413 || reply.status() == 504 ? Kind.OVERSIZED : Kind.UNREACHABLE;
            return new RpcException(kind, this + " answered " + method + " with " + what);
        }
        String message = error.path("message").asText();
        Kind kind = Kind.of(error.path("code").asInt(), message);
        // Some nodes nest the revert data, or put a word before it.
        JsonNode data = error.path("data").isObject() ? error.path("data").path("data") : error.path("data");
        Matcher hex = REVERT_DATA.matcher(data.asText());
        return new RpcException(
                kind,
                this + " answered " + method + " with: " + url.scrub(message),
                kind == Kind.REVERTED && hex.find() ? Bytes.fromHex(hex.group(1)) : Bytes.EMPTY);
    }

    private void requireOpen() {
        if (closed.getCount() == 0) {
            throw new RpcException(Kind.UNREACHABLE, "the backend is closed");
        }
    }

    private boolean closesWithin(long millis) {
        try {
            return closed.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
