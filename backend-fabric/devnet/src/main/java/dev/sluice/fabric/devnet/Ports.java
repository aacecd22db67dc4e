package dev.sluice.fabric.devnet;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Loopback ports that have to be known before their servers start, and stay theirs across restarts. */
final class Ports {
    static final String HOST = "127.0.0.1";

    /** Below the range that systems hand out to outgoing connections, one of which could take the port meanwhile. */
    private static final int FIRST = 15_000;

    private static final int LIMIT = 32_000;
    private static final int TRIES = 1000;

    private final Set<Integer> given = new HashSet<>();

    int next() {
        IOException last = null;
        for (int tries = 0; tries < TRIES; tries++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST, LIMIT);
            try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getByName(HOST))) {
                if (given.add(probe.getLocalPort())) {
                    return port;
                }
            } catch (IOException e) {
                last = e;
            }
        }
        throw new IllegalStateException("no loopback port is free", last);
    }

    static String address(int port) {
        return HOST + ":" + port;
    }

    static boolean isOpen(int port) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(HOST, port), 1000);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
