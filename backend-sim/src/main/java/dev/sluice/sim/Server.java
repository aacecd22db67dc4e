package dev.sluice.sim;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Serves a chain to other processes on this machine. */
final class Server {
    static final String HOST = "127.0.0.1";
    private static final System.Logger LOG = System.getLogger(Server.class.getName());
    private static final int MAX_CONNECTIONS = 512;

    private final Node node;
    private final ServerSocket socket;
    private final Thread acceptor = Threads.daemon("server", this::accept);
    /** Only the acceptor touches this, until it has ended. */
    private final List<SocketPipe> connections = new ArrayList<>();

    Server(Node node, int port) {
        this.node = node;
        try {
            socket = new ServerSocket(port, MAX_CONNECTIONS, InetAddress.getByName(HOST));
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException("cannot serve the sim chain on port " + port + ": " + e.getMessage(), e);
        }
        acceptor.start();
    }

    int port() {
        return socket.getLocalPort();
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.DEBUG, "the server's socket did not close cleanly", e);
        }
        Threads.join(acceptor);
        connections.forEach(Pipe::close);
        connections.forEach(Pipe::awaitEnd);
    }

    private void accept() {
        try {
            while (!socket.isClosed()) {
                admit(socket.accept());
            }
        } catch (IOException e) {
            if (!socket.isClosed()) {
                LOG.log(System.Logger.Level.WARNING, "the sim chain takes no more connections", e);
            }
        }
    }

    private void admit(Socket accepted) throws IOException {
        connections.removeIf(SocketPipe::hasEnded);
        if (connections.size() >= MAX_CONNECTIONS) {
            accepted.close();
        } else {
            SocketPipe pipe = new SocketPipe(accepted, client -> new Session(node, client));
            connections.add(pipe);
            pipe.start();
        }
    }
}
