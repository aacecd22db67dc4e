package dev.sluice.examples.support;

import dev.sluice.api.ClientBuilder;
import dev.sluice.core.Sluice;
import dev.sluice.spi.DevChain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Another JVM that runs a client for a user, and talks to this one in lines of text. It ends when its input does. */
public final class ChildProcess {
    private final Process process;
    private final PrintWriter input;
    private final Thread reader;

    /** Starts {@code main}, which begins with {@link #builderFromParent}. {@code onLine} gets what it prints. */
    public ChildProcess(Class<?> main, DevChain chain, DevChain.User user, String store, Consumer<String> onLine)
            throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Xmx256m",
                        main.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        Map<String, String> settings = user.settings();
        process = builder.start();
        input = new PrintWriter(process.getOutputStream(), true, StandardCharsets.UTF_8);
        // The settings hold a key, which every user of the machine could read on a command line.
        List<String> words = new ArrayList<>(List.of(chain.backendName(), store));
        settings.forEach((name, value) -> words.addAll(List.of(name, value)));
        tell(words.stream()
                .map(word -> URLEncoder.encode(word, StandardCharsets.UTF_8))
                .collect(Collectors.joining(" ")));
        reader = new Thread(
                () -> process.inputReader(StandardCharsets.UTF_8).lines().forEach(onLine), "child-output");
        reader.setDaemon(true);
        reader.start();
    }

    /** In the child: the lines that the parent sends. */
    public static BufferedReader fromParent() {
        return new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    }

    /** In the child: a client for the user and the store that the parent named, listening on TCP. */
    public static ClientBuilder builderFromParent(BufferedReader parent) throws IOException {
        List<String> words = Stream.of(parent.readLine().split(" ", -1))
                .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
                .toList();
        Map<String, String> settings = new HashMap<>();
        for (int i = 2; i < words.size(); i += 2) {
            settings.put(words.get(i), words.get(i + 1));
        }
        return Sluice.client()
                .backend(words.get(0), settings)
                .store(words.get(1))
                .listen("tcp://127.0.0.1:0");
    }

    /** The process's id. */
    public long pid() {
        return process.pid();
    }

    /** Sends a line, or drops it if the process has ended. */
    public void tell(String line) {
        input.println(line);
    }

    /** Fails the example if the process has ended. */
    public void requireAlive() {
        if (!process.isAlive()) {
            throw new ExampleFailure(
                    "process " + process.pid() + " ended by itself, with status " + process.exitValue());
        }
    }

    /** Sends SIGKILL, and returns when all that the process printed before has been passed on. */
    public void kill() {
        // Unlike the process's own method, its handle's leaves the output open to be read to the end.
        process.toHandle().destroyForcibly();
        Waits.until("process " + process.pid() + " to end", () -> !process.isAlive() && !reader.isAlive());
        input.close();
    }
}
