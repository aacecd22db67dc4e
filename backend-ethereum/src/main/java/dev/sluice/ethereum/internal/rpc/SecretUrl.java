package dev.sluice.ethereum.internal.rpc;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** An endpoint's URL. Providers put API keys in the path, the query or the user part, so only the host is shown. */
final class SecretUrl {
    private static final int SHORTEST_SECRET = 6;
    private static final int MAX_MESSAGE_LENGTH = 200;

    private final URI uri;
    private final List<String> secrets;

    SecretUrl(String text) {
        try {
            uri = new URI(text);
        } catch (URISyntaxException e) {
            throw malformed();
        }
        if (uri.getHost() == null
                || uri.getPort() > 65_535
                || !("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))) {
            throw malformed();
        }
        secrets = Stream.of(
                        uri.getRawUserInfo(), uri.getUserInfo(), uri.getRawPath(), uri.getRawQuery(), uri.getQuery())
                .filter(Objects::nonNull)
                .flatMap(part -> Stream.of(part.split("[/:&=]")))
                .filter(part -> part.length() >= SHORTEST_SECRET)
                .toList();
    }

    HttpURLConnection open() throws IOException {
        HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
        if (uri.getUserInfo() != null) {
            byte[] login = uri.getUserInfo().getBytes(StandardCharsets.UTF_8);
            connection.setRequestProperty(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
        }
        return connection;
    }

    /** Makes a server's or a library's text fit for a log: one short line, without the secret parts of the URL. */
    String scrub(String message) {
        String text = message.replace(uri.toString(), toString());
        for (String secret : secrets) {
            text = text.replace(secret, "***");
        }
        return text.substring(0, Math.min(text.length(), MAX_MESSAGE_LENGTH)).replaceAll("\\p{C}", " ");
    }

    @Override
    public String toString() {
        return uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    }

    private static ConfigException malformed() {
        return new ConfigException(
                "the setting \"rpc-url\" must hold http:// or https:// URLs, with commas in between");
    }
}
