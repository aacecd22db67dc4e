package dev.sluice.tcp;

import io.netty.util.NetUtil;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place to listen at or to dial. */
sealed interface Address {
    /** Reads an address without looking up any name, or throws {@link IllegalArgumentException}. */
    static Address parse(String text) {
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw malformed(text.replaceAll("\\p{Cc}", "?"), "it has a control character");
        }
        return text.regionMatches(true, 0, Unix.PREFIX, 0, Unix.PREFIX.length()) ? Unix.parse(text) : Tcp.parse(text);
    }

    /** As {@link #parse}, for a peer's address. */
    static Address parseRemote(String text) {
        Address address = parse(text);
        if (address instanceof Tcp tcp && tcp.port() == 0) {
            throw malformed(text, "port 0 cannot be dialled");
        }
        return address;
    }

    private static IllegalArgumentException malformed(String text, String why) {
        return new IllegalArgumentException("the address \"" + text + "\" is malformed: " + why);
    }

    /** A host name, an IPv4 address or an IPv6 address without brackets, and a port. */
    record Tcp(String host, int port) implements Address {
        private static final Pattern FORM =
                Pattern.compile("(?i)tcp://(?:\\[([0-9a-f:.]+(?:%[\\w.-]+)?)]|([\\w.-]{1,253})):([0-9]{1,5})/?");

        private static Tcp parse(String text) {
            Matcher parts = FORM.matcher(text);
            if (!parts.matches()) {
                throw malformed(text, "expected tcp://host:port, tcp://[IPv6]:port or unix:///path");
            }
            String ipv6 = parts.group(1);
            if (ipv6 != null && !NetUtil.isValidIpV6Address(ipv6)) {
                throw malformed(text, "the brackets hold no IPv6 address");
            }
            int port = Integer.parseInt(parts.group(3));
            if (port > 65_535) {
                throw malformed(text, "a port is at most 65535");
            }
            return new Tcp(ipv6 != null ? ipv6 : parts.group(2).toLowerCase(Locale.ROOT), port);
        }

        @Override
        public String toString() {
            return "tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    /** The absolute path of a socket file. */
    record Unix(Path path) implements Address {
        private static final String PREFIX = "unix:";
        /** What fits in {@code sockaddr_un} on every system that has one. */
        private static final int MAX_PATH_BYTES = 102;

        private static Unix parse(String text) {
            String name = text.substring(PREFIX.length()).replaceFirst("^//", "");
            if (name.isBlank()) {
                throw malformed(text, "it has no path");
            }
            Path path = Path.of(name).toAbsolutePath();
            if (path.toString().getBytes(StandardCharsets.UTF_8).length > MAX_PATH_BYTES) {
                throw malformed(text, "a socket's absolute path has at most " + MAX_PATH_BYTES + " bytes");
            }
            return new Unix(path);
        }

        @Override
        public String toString() {
            return PREFIX + "//" + path;
        }
    }
}
