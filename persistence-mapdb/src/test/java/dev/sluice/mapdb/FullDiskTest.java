package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import dev.sluice.spi.Store.Change;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each case runs in a child process, which has the small disk or the limit to itself. */
@Timeout(300)
class FullDiskTest {
    @TempDir
    Path folder;

    @Test
    void aFullDiskIsUnavailableUntilThereIsRoom() throws Exception {
        String mount = "mount -t tmpfs -o size=16m tmpfs \"$0\" && exec \"$@\"";
        List<String> onSmallDisk =
                List.of("unshare", "--map-root-user", "--mount", "sh", "-c", mount, folder.toString());
        assumeTrue(
                works(Stream.concat(onSmallDisk.stream(), Stream.of("true")).toList()),
                "needs Linux, with user namespaces allowed");
        Stores.assertSucceeds(Stores.child(onSmallDisk, FullDiskTest.class, folder.toString(), "disk"));
    }

    @Test
    void aLimitOnFileSizeIsUnavailableUntilItIsLifted() throws Exception {
        assumeTrue("true".equals(System.getenv("CI")) || works(List.of("prlimit")), "install util-linux");
        Stores.assertSucceeds(Stores.child(List.of(), FullDiskTest.class, folder.toString(), "limit"));
    }

    public static void main(String[] arguments) throws Exception {
        Path root = Path.of(arguments[0]);
        boolean disk = arguments[1].equals("disk");
        for (boolean flush : List.of(true, false)) {
            String location = root.resolve("flush-" + flush) + "?checkpoint-bytes=65536&flush=" + flush;
            Map<String, Bytes> completed = new TreeMap<>();
            try (Store store = Stores.open(location)) {
                for (int round = 0; round < 2; round++) {
                    assertThat(writeSome(store, completed, 100)).isNull();
                    setFull(root, disk, true);
                    StoreException failure = writeSome(store, completed, 20_000);
                    assertThat(failure).hasMessageContaining(root.toString());
                    assertThat(failure.reason()).isEqualTo(Reason.UNAVAILABLE);
                    assertThat(Stores.contents(store)).isEqualTo(completed);
                    setFull(root, disk, false);
                }
                assertThat(writeSome(store, completed, 100)).isNull();
                List<Path> before = Stores.files(root.resolve("flush-" + flush), "checkpoint");
                await("checkpoints resume").atMost(Stores.PATIENCE).until(() -> {
                    assertThat(writeSome(store, completed, 20)).isNull();
                    return !before.containsAll(Stores.files(root.resolve("flush-" + flush), "checkpoint"));
                });
                setFull(root, disk, true);
                assertThat(writeSome(store, completed, 20_000)).isNotNull();
            }
            setFull(root, disk, false);
            assertThat(Stores.contentsOf(location)).isEqualTo(completed);
        }
    }

    private static StoreException writeSome(Store store, Map<String, Bytes> completed, int count) {
        for (int i = 0; i < count; i++) {
            Change change = new Change("channel/" + i, Stores.noise(completed.size() + i, 700));
            try {
                store.write(List.of(change)).join();
            } catch (CompletionException e) {
                return (StoreException) e.getCause();
            }
            completed.put(change.key(), change.value());
        }
        return null;
    }

    private static void setFull(Path root, boolean disk, boolean full) throws Exception {
        Path ballast = root.resolve("ballast");
        if (!disk) {
            String pid = "" + ProcessHandle.current().pid();
            assertThat(works(List.of("prlimit", "--pid", pid, full ? "--fsize=9000:" : "--fsize=unlimited:")))
                    .isTrue();
        } else if (full) {
            try (OutputStream out = Files.newOutputStream(ballast)) {
                assertThatThrownBy(() -> out.write(new byte[17 << 20])).isInstanceOf(IOException.class);
            }
        } else {
            Files.delete(ballast);
        }
    }

    private static boolean works(List<String> command) throws InterruptedException {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
