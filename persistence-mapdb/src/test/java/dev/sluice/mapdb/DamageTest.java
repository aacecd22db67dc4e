package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Harms copies of the committed store of format 1, which has a checkpoint and several segments. */
class DamageTest {
    private static final Path FIXTURE = Path.of("src/test/resources/format-1");

    @TempDir
    Path scratch;

    private int copies;

    @Test
    void aStoreOfFormatOneIsRead() throws IOException {
        Map<String, Bytes> expected = new TreeMap<>(Map.of(
                "empty",
                Bytes.EMPTY,
                "long",
                Stores.noise(1, 5000),
                "kept",
                Bytes.utf8("in the checkpoint"),
                "changed",
                Bytes.utf8("new")));
        IntStream.range(0, 6).forEach(i -> expected.put("channel/" + i, Stores.noise(i, 400)));
        assertThat(Stores.contentsOf(copy())).containsExactlyEntriesOf(expected);
    }

    @Test
    void everyMissingEmptiedOrAlteredFileIsNamed() throws IOException {
        assertThat(Stores.files(FIXTURE, "")).hasSizeGreaterThan(4);
        for (Path original : Stores.files(FIXTURE, "")) {
            Path missing = copy().resolve(original.getFileName());
            Files.delete(missing);
            assertDamaged(missing);
            Path emptied = copy().resolve(original.getFileName());
            Files.write(emptied, new byte[0]);
            assertDamaged(emptied);
            Path altered = copy().resolve(original.getFileName());
            Stores.flip(altered, 20);
            assertDamaged(altered);
        }
    }

    @Test
    void damageInTheMiddleOfTheJournalIsNamedAndNothingIsTouched() throws IOException {
        Path segment = Stores.files(copy(), "journal").get(0);
        Stores.flip(segment, 60);
        byte[] before = Files.readAllBytes(segment);
        assertDamaged(segment);
        assertThat(segment).hasBinaryContent(before);
    }

    @Test
    void theLossOfTheLastWriteBeforeACleanCloseIsDamage() throws IOException {
        Path segment = segmentWith(copy(), "channel/5");
        Files.write(segment, Arrays.copyOf(Files.readAllBytes(segment), Stores.find(segment, "channel/5")));
        assertDamaged(segment);
    }

    @Test
    void aTornTailIsDroppedAndWritingGoesOn() throws IOException {
        Path folder = copy();
        Map<String, Bytes> expected = Stores.contentsOf(folder);
        Path segment = crashAfterWriting(folder, "unfinished" + "x".repeat(200));
        byte[] bytes = Files.readAllBytes(segment);
        Arrays.fill(bytes, Stores.find(segment, "unfinished") + 150, bytes.length, (byte) 0);
        Files.write(segment, bytes);
        try (Store store = Stores.open(folder)) {
            assertThat(Stores.contents(store)).isEqualTo(expected);
            Stores.set(store, "z", "").join();
        }
        expected.put("z", Bytes.EMPTY);
        assertThat(Stores.contentsOf(folder)).isEqualTo(expected);
        assertThat(Stores.find(segment, "xxxx")).isNegative();
    }

    @Test
    void whatACrashLeftHalfMadeIsClearedAway() throws IOException {
        Path folder = copy();
        Path checkpoint = Files.write(folder.resolve("checkpoint-000000000099.mapdb"), new byte[10]);
        Path segment = Files.write(folder.resolve("journal-000000000099"), new byte[10]);
        Path foreign = Files.writeString(folder.resolve("journal-notes"), "mine");
        assertThat(Stores.contentsOf(folder)).hasSize(10);
        assertThat(Stores.files(folder, "")).contains(foreign).doesNotContain(checkpoint, segment);
    }

    @Test
    void aManifestOlderThanTheJournalIsDamage() throws IOException {
        Path folder = copy();
        Path newer = Files.copy(segmentWith(folder, "channel/5"), folder.resolve("journal-000000000099"));
        assertDamaged(newer);
    }

    @Test
    void aNewerFormatIsRefusedByItsNumber() throws IOException {
        Path folder = copy();
        Stores.flip(folder.resolve("manifest"), 10);
        Stores.assertFails(Reason.DAMAGED, "has format 257", () -> Stores.open(folder));
    }

    @Test
    void damageAfterOpeningIsNamedAndNeverCopiedIntoACheckpoint() throws IOException {
        Path folder = copy();
        try (Store store = Stores.open(folder + "?checkpoint-bytes=8192")) {
            Path segment = segmentWith(folder, "channel/5");
            Stores.flip(segment, Stores.find(segment, "channel/5") + 20);
            Stores.assertFails(Reason.DAMAGED, segment, () -> store.get("channel/5"));
            Stores.set(store, "channel/5", "mended").join();
            Path checkpoint = Stores.files(folder, "checkpoint").get(0);
            Stores.flip(checkpoint, Stores.find(checkpoint, "in the checkpoint"));
            Stores.assertFails(Reason.DAMAGED, checkpoint, () -> store.get("kept"));
            await().atMost(Stores.PATIENCE)
                    .untilAsserted(() -> Stores.assertFails(
                            Reason.DAMAGED, checkpoint, Stores.set(store, "z", "z".repeat(9000))::join));
        }
    }

    /** Putting the manifest back undoes the record of a clean close. */
    private static Path crashAfterWriting(Path folder, String value) throws IOException {
        byte[] manifest = Files.readAllBytes(folder.resolve("manifest"));
        try (Store store = Stores.open(folder)) {
            Stores.set(store, "last", value).join();
        }
        Files.write(folder.resolve("manifest"), manifest);
        return segmentWith(folder, value);
    }

    private static Path segmentWith(Path folder, String text) throws IOException {
        for (Path segment : Stores.files(folder, "journal")) {
            if (Stores.find(segment, text) >= 0) {
                return segment;
            }
        }
        throw new AssertionError("no segment has " + text);
    }

    private static void assertDamaged(Path file) {
        Stores.assertFails(Reason.DAMAGED, file, () -> Stores.open(file.getParent()));
    }

    private Path copy() throws IOException {
        return Stores.copy(FIXTURE, scratch.resolve("copy" + copies++));
    }
}
