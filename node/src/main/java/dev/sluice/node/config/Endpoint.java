package dev.sluice.node.config;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a server listens.
 *
 * @param host a name, or an IP address without brackets
 * @param port 0 for any free one
 */
public record Endpoint(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([A-Za-z0-9._-]+)):([0-9]{1,5})");
    private static final int MAX_PORT = 65_535;

    /** Reads {@code host:port}. */
    public static Endpoint parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(3)) > MAX_PORT) {
            throw new IllegalArgumentException("expected host:port, such as 127.0.0.1:50001");
        }
        return new Endpoint(parts.group(parts.group(1) == null ? 2 : 1), Integer.parseInt(parts.group(3)));
    }

    /** Reads a peer's address: {@code host:port}, or a bus address with its scheme, which is returned as it is. */
    public static String busAddress(String text) {
        if (text.regionMatches(true, 0, "tcp://", 0, 6)) {
            return "tcp://" + parse(text.substring(6));
        }
        return text.matches("[a-z][a-z0-9+.-]*:/\\P{C}+") ? text : "tcp://" + parse(text);
    }

    /** The address to bind or dial. */
    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(host, port);
    }

    /** Whether only this machine can reach it. A name other than localhost may change its meaning, so it is not. */
    public boolean isLoopback() {
        return host.matches("(?i)localhost|127(\\.(25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])){3}|::1");
    }

    /** The same host, with the port that a server was given. */
    public Endpoint withPort(int bound) {
        return new Endpoint(host, bound);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
