package dev.sluice.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Bob in a JVM of his own, with a heap of 256 MB. He echoes small messages, and keeps large ones for ever. */
record ChildBus(Process process, Peer peer) implements AutoCloseable {
    /** Asks Bob to send as much as his bus takes. */
    static final Bytes POUR = Bytes.utf8("pour");

    static ChildBus start(String address) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ChildBus.class.getName(),
                        address)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        return new ChildBus(
                process, Peer.of(Frames.BOB.account(), process.inputReader().readLine()));
    }

    public static void main(String[] addresses) throws IOException {
        try (Bus bus = new TcpBusProvider().create(List.of(addresses))) {
            bus.start(Frames.BOB, new Hoarder(bus, new ArrayList<>()));
            System.out.println(bus.addresses().get(0));
            // This ends with the parent, however that ends.
            System.in.readAllBytes();
        }
    }

    void freeze() throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    record Hoarder(Bus bus, List<Bytes> kept) implements Bus.Listener {
        @Override
        public void onConnected(Account peer) {}

        @Override
        public void onDisconnected(Account peer) {}

        @Override
        public CompletionStage<Void> onMessage(Account peer, Bytes message) {
            if (message.size() > 100) {
                kept.add(message);
                return new CompletableFuture<>();
            }
            boolean taken = bus.send(peer, message);
            while (taken && message.equals(POUR)) {
                taken = bus.send(peer, Bytes.of(new byte[Bus.MAX_MESSAGE_BYTES]));
            }
            return CompletableFuture.completedFuture(null);
        }
    }
}
