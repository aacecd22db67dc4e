package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class MapDbStoreTest {
    @TempDir
    Path folder;

    @Test
    void diskUseComesBackDownHoweverMuchIsOverwritten() {
        try (Store store = Stores.open(folder + "?flush=false&checkpoint-bytes=65536")) {
            for (int i = 0; i < 20_000; i++) {
                store.write(List.of(new Change("channel/" + i % 20, Stores.noise(i, 500))))
                        .join();
            }
            await().atMost(Stores.PATIENCE).untilAsserted(() -> {
                Stores.set(store, "tick", "x".repeat(500)).join();
                assertThat(Stores.files(folder, "").stream()
                                .mapToLong(file -> file.toFile().length())
                                .sum())
                        .isLessThan(300_000);
            });
        }
    }

    @Test
    void aScanKeepsItsSnapshotWhileCheckpointsReplaceItsFiles() {
        try (Store store = Stores.open(folder + "?flush=false&checkpoint-bytes=1024")) {
            IntStream.range(0, 50)
                    .forEach(i -> Stores.set(store, "k" + i, "old").join());
            List<Bytes> seen = new ArrayList<>();
            store.scan("k", (key, value) -> {
                int before = Stores.files(folder, "checkpoint").size();
                await().atMost(Stores.PATIENCE)
                        .pollInterval(Duration.ofMillis(1))
                        .until(() -> {
                            IntStream.range(0, 50)
                                    .forEach(i ->
                                            Stores.set(store, "k" + i, "new").join());
                            return !seen.isEmpty()
                                    || Stores.files(folder, "checkpoint").size() > before + 2;
                        });
                seen.add(value);
            });
            assertThat(seen).hasSize(50).containsOnly(Bytes.utf8("old"));
        }
    }

    @Test
    void aStoreMayBeLargerThanTheHeap() throws Exception {
        Stores.assertSucceeds(Stores.child(List.of(), MapDbStoreTest.class, folder + "?flush=false"));
    }

    /** Writes and reads 80 MB. */
    public static void main(String[] arguments) {
        Bytes value = Stores.noise(1, 8000);
        try (Store store = Stores.open(arguments[0])) {
            IntStream.range(0, 10_000)
                    .forEach(i ->
                            store.write(List.of(new Change("k" + i, value))).join());
        }
        try (Store store = Stores.open(arguments[0])) {
            AtomicInteger right = new AtomicInteger();
            store.scan("", (key, found) -> right.addAndGet(found.equals(value) ? 1 : 0));
            assertThat(right).hasValue(10_000);
        }
    }

    @Test
    void onlyTheUserCanReadTheFiles() throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path nested = folder.resolve("a/b");
        try (Store store = Stores.open(nested + "?checkpoint-bytes=1024")) {
            await().atMost(Stores.PATIENCE).until(() -> {
                Stores.set(store, "a", "x".repeat(2000)).join();
                return !Files.exists(nested.resolve("journal-000000000001"));
            });
        }
        assertThat(Files.getPosixFilePermissions(nested)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        for (Path file : Stores.files(nested, "")) {
            assertThat(Files.getPosixFilePermissions(file))
                    .as("%s", file)
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
    }

    @Test
    void anOwnerWhoseLockFileIsRemovedIsFenced() throws IOException {
        try (Store store = Stores.open(folder)) {
            Files.delete(folder.resolve("lock"));
            Stores.assertFails(Reason.FENCED, folder, store.write(List.of())::join);
            Stores.assertFails(Reason.FENCED, folder, Stores.set(store, "a", "1")::join);
        }
    }

    @Test
    void aBadLocationIsExplained() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        Map.of(
                        "",
                        "folder is missing",
                        file + "/store",
                        "is not a folder",
                        folder + "\0",
                        "not a valid path",
                        folder + "?flush",
                        "exactly one value",
                        folder + "?flush=no",
                        "true or false",
                        folder + "?fsync=false",
                        "flush, checkpoint-bytes",
                        folder + "?checkpoint-bytes=1",
                        "from 1024")
                .forEach((location, explanation) -> assertThatThrownBy(() -> Stores.open(location))
                        .isInstanceOf(ConfigException.class)
                        .hasMessageContaining(explanation));
    }
}
