package dev.sluice.node.wallet;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Calls a wallet with whatever headers a test wants, which the JDK's clients do not allow. */
record Http(String origin) {
    /** The whole answer, headers and all. */
    String send(String requestLine, String headers, String body) {
        URI address = URI.create(origin);
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.setSoTimeout(120_000);
            String request = "%s HTTP/1.1\r\n%sConnection: close\r\nContent-Length: %d\r\n\r\n%s"
                    .formatted(requestLine, headers, body.length(), body);
            socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String host() {
        return "Host: " + URI.create(origin).getAuthority() + "\r\n";
    }

    String get(String path) {
        return send("GET " + path, host(), "");
    }

    /** The body may use single quotes for double ones. */
    JsonObject post(String door, String headers, String body) {
        String answer =
                send("POST /api/" + door, host() + "Origin: " + origin + "\r\n" + headers, body.replace('\'', '"'));
        return JsonParser.parseString(answer.substring(answer.indexOf("\r\n\r\n")))
                .getAsJsonObject();
    }

    JsonObject asUser(String key, String method, String params) {
        return post("user", "Authorization: Bearer " + key + "\r\n", call(method, params));
    }

    JsonObject asSite(String site, String key, String method, String params) {
        return post("site", "Authorization: Bearer " + key + "\r\nSluice-Site: " + site + "\r\n", call(method, params));
    }

    static JsonObject result(JsonObject answer) {
        if (!answer.has("result")) {
            throw new AssertionError("the call failed: " + answer);
        }
        return answer.getAsJsonObject("result");
    }

    /** The reason for a failure, or "ok". */
    static String outcome(JsonObject answer) {
        return answer.has("result")
                ? "ok"
                : answer.getAsJsonObject("error")
                        .getAsJsonObject("data")
                        .get("reason")
                        .getAsString();
    }

    private static String call(String method, String params) {
        return "{'method':'" + method + "','params':" + params + "}";
    }
}
