package dev.sluice.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class TransportPropertiesTest {
    @Property(seed = "1", tries = 200)
    void framesSurviveAnyCutsAndPauses(@ForAll @Size(max = 12) List<byte[]> bodies, @ForAll long seed) {
        Random random = new Random(seed);
        List<Frame> frames = bodies.stream()
                .map(body -> body.length == 1 ? Frame.HEARTBEAT : Frames.message(Bytes.of(body)))
                .toList();
        Frames sink = new Frames() {
            @Override
            public boolean admit(Frame.Kind kind, int bodyBytes) {
                return random.nextBoolean();
            }
        };
        FrameReader reader = new FrameReader();

        for (ByteBuf stream = Unpooled.wrappedBuffer(Frames.encode(frames)); stream.isReadable(); ) {
            ByteBuf piece = stream.readSlice(Math.min(stream.readableBytes(), 1 + random.nextInt(40)));
            boolean done = false;
            while (!done) {
                done = reader.read(piece, sink);
            }
        }

        assertThat(sink.accepted).isEqualTo(frames);
    }

    @Property(seed = "2", tries = 200)
    void aLengthOverTheLimitIsRefusedFromTheHeaderAlone(
            @ForAll Frame.Kind kind, @ForAll @IntRange(min = 1, max = 1 << 23) int excess) {
        ByteBuf header = Unpooled.buffer().writeByte(kind.ordinal()).writeMedium(kind.maxBodyBytes + excess);

        assertThatThrownBy(() -> new FrameReader().read(header, new Frames()))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("over the limit");
    }

    @Property(seed = "3", tries = 312)
    void changingAnyBitOfAHelloFailsTheHandshake(@ForAll @IntRange(max = 39 * 8 - 1) int bit) {
        Handshake alice = Frames.aliceDialling();
        Handshake bob = Frames.bobAccepting();
        byte[] hello = alice.hello().body().toArray();
        hello[bit / 8] ^= (byte) (1 << bit % 8);
        Frame proof = alice.receive(bob.hello());

        assertThatThrownBy(() -> {
                    bob.receive(new Frame(Frame.Kind.HELLO, Bytes.of(hello)));
                    bob.receive(proof);
                })
                .isInstanceOf(FormatException.class);
    }

    @Property(seed = "4", tries = 30)
    void aQuotaHoldsItsBoundsAndIsWholeAgainAfterwards(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 99) int peers) {
        Random random = new Random(seed);
        List<String> wakeUps = new ArrayList<>();
        Quota quota = new Quota(2, 0, () -> wakeUps.add("room"));
        List<Map.Entry<Account, Integer>> granted = new ArrayList<>();
        long[] held = new long[peers];
        long total = 0;
        for (int step = 0; step < 1000; step++) {
            int index = random.nextInt(peers);
            Account peer = PlainIdentity.named("peer " + index).account();
            int size = 1 + random.nextInt(Bus.MAX_MESSAGE_BYTES);
            if (quota.take(peer, size)) {
                granted.add(Map.entry(peer, size));
                held[index] += size;
                total += size;
                assertThat(held[index]).isLessThanOrEqualTo(2 * Bus.MAX_MESSAGE_BYTES);
            }
        }

        assertThat(total).isLessThanOrEqualTo(Quota.TOTAL_BYTES);
        assertThat(quota.take(Frames.ALICE.account(), 4096)).isTrue();
        Collections.shuffle(granted, random);
        granted.forEach(grant -> quota.release(grant.getKey(), 1, grant.getValue()));
        assertThat(wakeUps).isNotEmpty();
        assertThat(quota.isScarce()).isFalse();
        assertThat(quota.take(granted.get(0).getKey(), Bus.MAX_MESSAGE_BYTES)).isTrue();
    }

    @Property(seed = "5", tries = 100)
    void pausesStartShortGrowToACapAndAreJittered(@ForAll @IntRange(max = 100_000) int rounds) {
        long longest = Dialler.pauseMillis(rounds, 1);

        assertThat(longest).isBetween(rounds < 40 ? 50L : 10_000L, rounds < 5 ? 100L : 10_000L);
        assertThat(Dialler.pauseMillis(rounds + 1, 1)).isGreaterThanOrEqualTo(longest);
        assertThat(Dialler.pauseMillis(rounds, 0)).isEqualTo(longest / 2);
    }
}
