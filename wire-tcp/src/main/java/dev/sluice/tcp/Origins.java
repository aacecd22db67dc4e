package dev.sluice.tcp;

import dev.sluice.model.Bytes;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts something for each remote address, up to a cap. */
final class Origins {
    private static final int IPV6_PREFIX_BYTES = 8;

    private final int cap;
    private final boolean exemptsLoopback;
    private final Map<Bytes, Integer> counts = new HashMap<>();

    Origins(int cap, boolean exemptsLoopback) {
        this.exemptsLoopback = exemptsLoopback;
        this.cap = cap;
    }

    boolean hasRoom(SocketAddress remote) {
        Bytes origin = origin(remote);
        return origin == null || counts.getOrDefault(origin, 0) < cap;
    }

    void add(SocketAddress remote, int change) {
        Bytes origin = origin(remote);
        if (origin != null && counts.merge(origin, change, Integer::sum) == 0) {
            counts.remove(origin);
        }
    }

    /** Null for what is not counted. An IPv6 host commonly owns a whole /64. */
    private @Nullable Bytes origin(SocketAddress remote) {
        if (!(remote instanceof InetSocketAddress inet)
                || (exemptsLoopback && inet.getAddress().isLoopbackAddress())) {
            return null;
        }
        byte[] address = inet.getAddress().getAddress();
        return Bytes.of(address, 0, Math.min(address.length, IPV6_PREFIX_BYTES));
    }
}
