package dev.sluice.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import io.netty.buffer.Unpooled;
import java.util.Arrays;

/** The build replays the kept inputs. With {@code JAZZER_FUZZ=1} and one method selected, Jazzer looks for more. */
class WireFuzzTest {
    @FuzzTest(maxDuration = "15s")
    void anyStreamYieldsItsOwnFramesOrAFormatError(byte[] stream) {
        Frames sink = new Frames();
        readUntilRefused(stream, sink);

        byte[] again = Frames.encode(sink.accepted);
        assertThat(again).isEqualTo(Arrays.copyOf(stream, again.length));
    }

    @FuzzTest(maxDuration = "15s")
    void noStreamGetsPastTheHandshakeWithoutTheProof(byte[] stream) {
        // These nonces are in no kept input, so each recorded proof is a replay.
        Bytes nonce = Frames.nonce(0x11);
        feed(new Handshake(Frames.BOB, null, Frames.BOB_KEY, Frames.ALICE_KEY, nonce), stream);
        feed(new Handshake(Frames.ALICE, Frames.BOB.account(), Frames.ALICE_KEY, Frames.BOB_KEY, nonce), stream);
    }

    private static void feed(Handshake handshake, byte[] stream) {
        readUntilRefused(stream, new FrameReader.Sink() {
            @Override
            public boolean admit(Frame.Kind kind, int bodyBytes) {
                handshake.expect(kind);
                assertThat(bodyBytes).isLessThanOrEqualTo(8192);
                return true;
            }

            @Override
            public void accept(Frame frame) {
                handshake.receive(frame);
            }
        });
        assertThat(handshake.proved()).isNull();
    }

    private static void readUntilRefused(byte[] stream, FrameReader.Sink sink) {
        try {
            new FrameReader().read(Unpooled.wrappedBuffer(stream), sink);
        } catch (FormatException refusal) {
            assertThat(refusal.getMessage()).isNotBlank();
        }
    }
}
