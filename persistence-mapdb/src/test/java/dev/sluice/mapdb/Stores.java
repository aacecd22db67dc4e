package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests share. */
final class Stores {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private Stores() {}

    static Store open(Object location) {
        return new MapDbStoreProvider().open(location.toString());
    }

    static CompletableFuture<Void> set(Store store, String key, String value) {
        return store.write(List.of(new Change(key, Bytes.utf8(value))));
    }

    static Map<String, Bytes> contents(Store store) {
        Map<String, Bytes> found = new LinkedHashMap<>();
        store.scan("", found::put);
        return found;
    }

    static Map<String, Bytes> contentsOf(Object location) {
        try (Store store = open(location)) {
            return contents(store);
        }
    }

    static Bytes noise(long seed, int size) {
        byte[] bytes = new byte[size];
        new Random(seed).nextBytes(bytes);
        return Bytes.of(bytes);
    }

    static List<Path> files(Path folder, String prefix) {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.startsWith(prefix))
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    static Path copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        for (Path file : files(from, "")) {
            Files.copy(file, to.resolve(file.getFileName()));
        }
        return to;
    }

    static void flip(Path file, int offset) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[offset] ^= 1;
        Files.write(file, bytes, StandardOpenOption.WRITE);
    }

    static int find(Path file, String text) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1).indexOf(text);
    }

    static void assertFails(Reason reason, Object mention, ThrowingCallable call) {
        Throwable thrown = catchThrowable(call);
        assertThat(thrown instanceof CompletionException ? thrown.getCause() : thrown)
                .hasMessageContaining(mention.toString())
                .isInstanceOfSatisfying(
                        StoreException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    /** Runs {@code main} in another JVM with a small heap, under the command {@code wrapper}. */
    static ProcessBuilder child(List<String> wrapper, Class<?> main, String... arguments) {
        List<String> line = new ArrayList<>(wrapper);
        line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        line.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx48m"));
        // A killed child leaves the native library that MapDB unpacks.
        line.add("-Djava.io.tmpdir=" + Path.of("target").toAbsolutePath());
        line.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        line.addAll(List.of(arguments));
        return new ProcessBuilder(line);
    }

    static void assertSucceeds(ProcessBuilder builder) throws IOException, InterruptedException {
        Process process = builder.redirectErrorStream(true).start();
        try {
            CompletableFuture<String> output = CompletableFuture.supplyAsync(
                    () -> process.inputReader().lines().collect(Collectors.joining("\n")));
            assertThat(process.waitFor()).as(output.join()).isZero();
        } finally {
            process.destroyForcibly();
        }
    }
}
