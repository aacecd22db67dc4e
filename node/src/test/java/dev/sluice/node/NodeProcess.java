package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code sluice serve} in a process of its own. */
final class NodeProcess implements AutoCloseable {
    static final String PASSWORD = "correct horse";

    private static final Pattern READY = Pattern.compile("Ready: the API is at (\\S+)\\.\\R");
    // Below the ports that the system hands out, so that none is taken while its node is down.
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 240) * 50);

    private final Process process;
    private final Path log;

    NodeProcess(Path folder) throws IOException {
        log = Files.createTempFile(folder, "node", ".log");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Xmx512m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "serve",
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("SLUICE_PASSWORD", PASSWORD);
        process = builder.start();
    }

    static String freeAddress() {
        while (true) {
            int port = NEXT_PORT.getAndIncrement();
            try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return "127.0.0.1:" + socket.getLocalPort();
            } catch (IOException e) {
                assertThat(port).as("no free port: %s", e).isLessThan(32_768);
            }
        }
    }

    /** Waits until the node is ready, and returns where its API is. */
    String api() {
        Shell.patiently().until(() -> !process.isAlive() || READY.matcher(log()).find());
        Matcher ready = READY.matcher(log());
        assertThat(ready.find()).as(log()).isTrue();
        return ready.group(1);
    }

    String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Asks the node to stop, and returns its exit code. */
    int stop() {
        process.destroy();
        return process.onExit().join().exitValue();
    }

    /** {@code kill -9}. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
