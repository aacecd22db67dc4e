package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.BufferedReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class CrashTest {
    private static final int KEYS = 300;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void killingTheProcessLosesNoCompletedWriteAndSplitsNone(boolean flush) throws Exception {
        String location = folder + "?checkpoint-bytes=8192&flush=" + flush;
        Random random = new Random(3);
        for (int kill = 0; kill < Integer.getInteger("sluice.kills", 4); kill++) {
            Process writer = Stores.child(List.of(), CrashTest.class, location)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            long reported;
            try (BufferedReader output = writer.inputReader()) {
                reported = Long.parseLong(output.readLine());
                for (int left = random.nextInt(200); left > 0; left--) {
                    reported = Long.parseLong(output.readLine());
                }
                // Every other kill is aimed at a checkpoint that is being made.
                while (kill % 2 == 1 && Stores.files(folder, "checkpoint").size() < 2) {
                    reported = Long.parseLong(output.readLine());
                }
                writer.toHandle().destroyForcibly();
                reported = output.lines().mapToLong(Long::parseLong).reduce(reported, Math::max);
            } finally {
                writer.destroyForcibly().waitFor();
            }
            try (Store store = Stores.open(location)) {
                long count = count(store);
                assertThat(count).isBetween(reported, reported + 1);
                Map<String, Bytes> model = new TreeMap<>();
                for (long step = Math.max(1, count - KEYS); step <= count; step++) {
                    changes(step).forEach(change -> model.compute(change.key(), (key, old) -> change.value()));
                }
                assertThat(Stores.contents(store).equals(model))
                        .as("the contents after write %d", count)
                        .isTrue();
            }
        }
    }

    @Test
    void aRefusedOpenInThisProcessDoesNotLetAnotherProcessIn() throws Exception {
        try (Store store = Stores.open(folder)) {
            Stores.assertFails(Reason.LOCKED, "this process", () -> Stores.open(folder.resolve(".")));
            Process other = Stores.child(List.of(), CrashTest.class, folder.toString())
                    .redirectErrorStream(true)
                    .start();
            try {
                assertThat(other.inputReader().lines().limit(5))
                        .anyMatch(line -> line.contains("is open in another process"));
            } finally {
                other.destroyForcibly().waitFor();
            }
            assertThat(Stores.contents(store)).isEmpty();
        }
    }

    /** Writes until it is killed, and prints the number of each write that has completed. */
    public static void main(String[] arguments) {
        Store store = Stores.open(arguments[0]);
        for (long step = count(store) + 1; !System.out.checkError(); step++) {
            store.write(changes(step)).join();
            System.out.print(step + "\n");
        }
    }

    private static List<Change> changes(long step) {
        return List.of(
                new Change("channel/" + step % KEYS, Stores.noise(step, (int) (step * 37 % 3000))),
                new Change("channel/" + (step + 50) % KEYS, null),
                new Change("count", Bytes.utf8("" + step)));
    }

    private static long count(Store store) {
        return store.get("count")
                .map(text -> Long.parseLong(new String(text.toArray(), StandardCharsets.UTF_8)))
                .orElse(0L);
    }
}
