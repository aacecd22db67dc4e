package dev.sluice.mapdb;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store.Change;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Replays the kept inputs. To look for new ones, set {@code JAZZER_FUZZ=1} and pass {@code -Djazzer.hooks=true}. */
class JournalFuzzTest {
    private static final long STORE_ID = 42;

    /** A fuzzer cannot guess checksums, so the input is also tried inside a frame that has the right ones. */
    @FuzzTest(maxDuration = "30s")
    void anyBytesAreDecodedExactlyOrCalledDamaged(byte[] input) {
        byte[] frame = new byte[Frame.HEADER_BYTES + input.length + 1];
        System.arraycopy(input, 0, frame, Frame.HEADER_BYTES, input.length);
        Frame.seal(frame, 1, STORE_ID);
        byte[] header = SegmentDecoder.header(STORE_ID, 1);
        check(input);
        check(join(header, input));
        check(join(header, Arrays.copyOf(frame, Frame.HEADER_BYTES), input));
        List<Change> changes = check(join(header, frame));
        if (changes != null) {
            assertThat(Frame.encode(changes, 1, STORE_ID)).isEqualTo(frame);
        }
    }

    private static List<Change> check(byte[] bytes) {
        List<Change> changes = new ArrayList<>();
        try {
            SegmentDecoder.Result result = new SegmentDecoder(Path.of("segment"), bytes, STORE_ID)
                    .decode(
                            1,
                            1,
                            (key, offset, length) -> changes.add(
                                    new Change(key, length == Frame.DELETED ? null : Bytes.of(bytes, offset, length))));
            assertThat(result.end()).isBetween(SegmentDecoder.HEADER_BYTES, bytes.length);
            return changes;
        } catch (StoreException e) {
            assertThat(e.reason()).isEqualTo(Reason.DAMAGED);
            return null;
        }
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
