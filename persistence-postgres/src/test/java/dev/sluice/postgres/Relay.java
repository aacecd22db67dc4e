package dev.sluice.postgres;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands between a store and the test's server, and holds back the write that contains {@link #TRIGGER}. */
final class Relay implements AutoCloseable {
    static final String TRIGGER = "held-back";
    /** The Sync message, on which the server commits. Without it the write stays open, with its rows locked. */
    static final int ONLY_THE_COMMIT = 5;

    static final int EVERYTHING = Integer.MAX_VALUE;

    private record Held(Socket client, Socket server, byte[] rest, Thread replies) {}

    private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
    private final ServerSocket listener = new ServerSocket(0, 8, loopback);
    private final List<Closeable> sockets = new CopyOnWriteArrayList<>(List.of(listener));
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Held> held = new CompletableFuture<>();
    private final int heldBytes;

    Relay(int heldBytes) throws IOException {
        this.heldBytes = heldBytes;
        spawn(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(loopback, Database.server().port());
                sockets.addAll(List.of(client, server));
                Thread replies = spawn(() -> forwardReplies(server, client));
                spawn(() -> forwardRequests(client, server, replies));
            }
        });
    }

    String route(String location) {
        return location.replace(":" + Database.server().port() + "/", ":" + listener.getLocalPort() + "/")
                + "&sslmode=disable";
    }

    void awaitHeld() {
        held.join();
    }

    /** The client sees its connection fail, and the server does not. */
    void cutClientOff() throws IOException {
        held.join().client().close();
    }

    /** Delivers what was held back, and waits until the server is done with it. */
    void deliver() throws InterruptedException {
        Held write = held.join();
        spawn(() -> {
            write.server().getOutputStream().write(write.rest());
            write.server().shutdownOutput();
        });
        write.replies().join();
    }

    @Override
    public void close() throws IOException, InterruptedException {
        listener.close();
        threads.get(0).join();
        for (Closeable socket : sockets) {
            socket.close();
        }
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private void forwardRequests(Socket client, Socket server, Thread replies) throws IOException {
        byte[] buffer = new byte[1 << 16];
        InputStream in = client.getInputStream();
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            if (new String(buffer, 0, read, StandardCharsets.ISO_8859_1).contains(TRIGGER)) {
                int passed = Math.max(0, read - heldBytes);
                server.getOutputStream().write(buffer, 0, passed);
                held.complete(new Held(client, server, Arrays.copyOfRange(buffer, passed, read), replies));
                return;
            }
            server.getOutputStream().write(buffer, 0, read);
        }
        server.close();
    }

    private static void forwardReplies(Socket server, Socket client) throws IOException {
        try (client) {
            byte[] buffer = new byte[1 << 16];
            InputStream in = server.getInputStream();
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                if (!client.isClosed()) {
                    client.getOutputStream().write(buffer, 0, read);
                }
            }
        }
    }

    private Thread spawn(Closeable job) {
        Thread thread = new Thread(() -> {
            try {
                job.close();
            } catch (IOException socketClosed) {
                return;
            }
        });
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
        return thread;
    }
}
