package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store.Change;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded properties of the decoder. */
class SegmentDecoderTest {
    private static final long STORE_ID = 0x1234_5678_9abcL;
    private static final int SECTOR = 512;

    /** A segment, and where each of its frames starts and the last one ends. */
    private record Sample(byte[] bytes, List<Integer> bounds) {
        static Sample of(int seed, int longestValue) {
            Random random = new Random(seed);
            ByteBuffer out = ByteBuffer.allocate(4 * longestValue + 600).put(SegmentDecoder.header(STORE_ID, 1));
            List<Integer> bounds = new ArrayList<>(List.of(out.position()));
            for (int sequence = 1; sequence <= 4; sequence++) {
                Change set = new Change("k" + sequence, Stores.noise(random.nextLong(), random.nextInt(longestValue)));
                out.put(Frame.encode(List.of(set, new Change("gone", null)), sequence, STORE_ID));
                bounds.add(out.position());
            }
            return new Sample(out.array(), bounds);
        }

        int end() {
            return bounds.get(4);
        }
    }

    @Test
    void aJournalCutOffAtAnyByteGivesTheWholeFramesBeforeTheCut() {
        for (int seed = 0; seed < 10; seed++) {
            Sample sample = Sample.of(seed, 400);
            for (int cut = SegmentDecoder.HEADER_BYTES; cut <= sample.end(); cut++) {
                int found = Collections.binarySearch(sample.bounds(), cut);
                int whole = found >= 0 ? found : -found - 2;
                var expected = new SegmentDecoder.Result(sample.bounds().get(whole), whole + 1, found < 0);
                byte[] shorter = Arrays.copyOf(sample.bytes(), cut);
                assertThat(decode(shorter)).isEqualTo(expected);
                assertThat(decode(Arrays.copyOf(shorter, sample.bytes().length)))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void anySectorsThatAPowerCutTakesFromTheLastFrameAreATornTail() {
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            Sample sample = Sample.of(seed, 3000);
            int start = sample.bounds().get(3);
            byte[] torn = sample.bytes().clone();
            for (int sector = start / SECTOR * SECTOR; sector < sample.end(); sector += SECTOR) {
                if (random.nextInt(3) == 0) {
                    Arrays.fill(torn, Math.max(start, sector), Math.min(sample.end(), sector + SECTOR), (byte) 0);
                }
            }
            assertThat(decode(torn).end())
                    .as("seed %d", seed)
                    .isEqualTo(Arrays.equals(torn, sample.bytes()) ? sample.end() : start);
        }
    }

    @Test
    void aFlippedBitAnywhereIsDamageEvenInTheLastFrame() {
        for (int seed = 0; seed < 3; seed++) {
            Sample sample = Sample.of(seed, 300);
            for (int at = 0; at < sample.end(); at++) {
                byte[] flipped = sample.bytes().clone();
                flipped[at] ^= (byte) (1 << (at + seed) % 8);
                Stores.assertFails(Reason.DAMAGED, "segment-file", () -> decode(flipped));
            }
        }
    }

    @Test
    void aFrameLostFromTheMiddleIsDamage() {
        Sample sample = Sample.of(1, 300);
        int from = sample.bounds().get(1);
        int to = sample.bounds().get(2);
        byte[] blanked = sample.bytes().clone();
        Arrays.fill(blanked, from, to, (byte) 0);
        Stores.assertFails(Reason.DAMAGED, "byte " + from, () -> decode(blanked));
        byte[] removed = sample.bytes().clone();
        System.arraycopy(removed, to, removed, from, removed.length - to);
        Stores.assertFails(Reason.DAMAGED, "write 2 is due", () -> decode(removed));
    }

    @Test
    void aValueThatImitatesAFrameDoesNotTurnATornTailIntoDamage() {
        Bytes imitation = Bytes.of(Frame.encode(List.of(new Change("a", null)), 2, 0));
        byte[] frame = Frame.encode(
                List.of(new Change("pad", Stores.noise(1, SECTOR)), new Change("k", imitation)), 1, STORE_ID);
        byte[] bytes = ByteBuffer.allocate(2048)
                .put(SegmentDecoder.header(STORE_ID, 1))
                .put(frame)
                .array();
        Arrays.fill(bytes, SegmentDecoder.HEADER_BYTES, SECTOR, (byte) 0);
        assertThat(decode(bytes).torn()).isTrue();
    }

    private static SegmentDecoder.Result decode(byte[] bytes) {
        return new SegmentDecoder(Path.of("segment-file"), bytes, STORE_ID).decode(1, 1, (key, offset, length) -> {});
    }
}
