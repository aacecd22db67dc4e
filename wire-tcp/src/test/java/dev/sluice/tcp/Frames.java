package dev.sluice.tcp;

import dev.sluice.model.Bytes;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A sink that keeps every frame, and the fixed handshakes of the fixture. */
class Frames implements FrameReader.Sink {
    static final PlainIdentity ALICE = PlainIdentity.named("alice");
    static final PlainIdentity BOB = PlainIdentity.named("bob");
    static final Bytes ALICE_KEY = Bytes.utf8("alice key");
    static final Bytes BOB_KEY = Bytes.utf8("bob key");

    final List<Frame> accepted = new ArrayList<>();

    static Handshake aliceDialling() {
        return new Handshake(ALICE, BOB.account(), ALICE_KEY, BOB_KEY, nonce(0xaa));
    }

    static Handshake bobAccepting() {
        return new Handshake(BOB, null, BOB_KEY, ALICE_KEY, nonce(0xbb));
    }

    static Bytes nonce(int filler) {
        byte[] nonce = new byte[Handshake.NONCE_BYTES];
        Arrays.fill(nonce, (byte) filler);
        return Bytes.of(nonce);
    }

    static Frame message(Bytes body) {
        return new Frame(Frame.Kind.MESSAGE, body);
    }

    static List<Frame> decode(byte[] stream) {
        Frames sink = new Frames();
        new FrameReader().read(Unpooled.wrappedBuffer(stream), sink);
        return sink.accepted;
    }

    static byte[] encode(List<Frame> frames) {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        frames.forEach(frame -> stream.writeBytes(frame.toArray()));
        return stream.toByteArray();
    }

    @Override
    public boolean admit(Frame.Kind kind, int bodyBytes) {
        return true;
    }

    @Override
    public void accept(Frame frame) {
        accepted.add(frame);
    }
}
