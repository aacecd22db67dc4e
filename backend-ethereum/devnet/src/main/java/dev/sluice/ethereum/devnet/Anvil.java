package dev.sluice.ethereum.devnet;

import dev.sluice.error.ConfigException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** An anvil process on a free loopback port. It ends with {@link #close}, or else with this JVM. */
public final class Anvil implements AutoCloseable {
    private static final String LISTENING = "Listening on ";
    private static final int START_SECONDS = 120;
    private static final int STOP_SECONDS = 10;
    // Anvil takes the shell's place and is stopped when the JVM's pipe closes, which even SIGKILL of the JVM causes.
    private static final String UNTIL_INPUT_ENDS = "exec 3<&0; (read -r _ <&3; kill $$) >/dev/null 2>&1 & exec \"$@\"";

    private final Process process;
    private final CompletableFuture<URI> url = new CompletableFuture<>();
    private final Thread reader = new Thread(this::readOutput, "sluice-anvil-output");
    private final Thread exitHook;

    private Anvil(Process process) {
        this.process = process;
        this.exitHook = new Thread(this::stop, "sluice-anvil-stop");
    }

    /** Whether anvil is installed already, or npm is there to install it. */
    public static boolean isAvailable() {
        return AnvilInstaller.isAvailable();
    }

    /**
     * Installs anvil under {@code ~/.cache/sluice} if need be, starts it, and waits until it listens.
     *
     * @param options further options for anvil, other than its host and port
     * @throws ConfigException if it cannot be installed or does not start
     */
    public static Anvil start(String... options) {
        try {
            List<String> command = new ArrayList<>();
            if (!AnvilInstaller.WINDOWS) {
                command.addAll(List.of("sh", "-c", UNTIL_INPUT_ENDS, "sh"));
            }
            command.addAll(List.of(AnvilInstaller.install().toString(), "--host", "127.0.0.1", "--port", "0"));
            command.addAll(List.of(options));
            Anvil anvil = new Anvil(
                    new ProcessBuilder(command).redirectErrorStream(true).start());
            anvil.awaitListening();
            return anvil;
        } catch (IOException e) {
            throw new ConfigException("anvil could not be installed or started: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ConfigException("interrupted while anvil was starting", e);
        }
    }

    /** Where it answers JSON-RPC. */
    public URI url() {
        return url.join();
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(exitHook);
        } catch (IllegalStateException alreadyExiting) {
            // The hook does the same as what follows.
        }
        stop();
    }

    /** Asks first, so that anvil deletes the old states that it keeps on disk. */
    private void stop() {
        try {
            process.toHandle().destroy();
            if (!process.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor(STOP_SECONDS, TimeUnit.SECONDS);
            }
            reader.join(TimeUnit.SECONDS.toMillis(STOP_SECONDS));
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }

    private void awaitListening() throws InterruptedException {
        boolean listening = false;
        try {
            Runtime.getRuntime().addShutdownHook(exitHook);
            reader.setDaemon(true);
            reader.start();
            url.get(START_SECONDS, TimeUnit.SECONDS);
            listening = true;
        } catch (ExecutionException e) {
            throw new ConfigException("anvil did not start: " + e.getMessage(), e);
        } catch (TimeoutException e) {
            throw new ConfigException("anvil did not listen within " + START_SECONDS + " seconds", e);
        } finally {
            if (!listening) {
                close();
            }
        }
    }

    /** Anvil prints a line for each request, and would stall if nobody read them. */
    private void readOutput() {
        StringBuilder banner = new StringBuilder();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            String line = output.readLine();
            for (; line != null && !line.startsWith(LISTENING); line = output.readLine()) {
                banner.append(line).append('\n');
            }
            if (line == null) {
                throw new IOException(banner.toString().strip());
            }
            url.complete(
                    URI.create("http://" + line.substring(LISTENING.length()).strip()));
            output.transferTo(Writer.nullWriter());
        } catch (IOException e) {
            url.completeExceptionally(e);
        }
    }
}
