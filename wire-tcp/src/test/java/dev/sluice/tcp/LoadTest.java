package dev.sluice.tcp;

import static dev.sluice.conformance.BusParty.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.conformance.BusParty;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class LoadTest extends Scene {
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void floodsInBothDirectionsNeitherExhaustASmallHeapNorStarveAnotherPeer() throws IOException {
        ChildBus bob = own(ChildBus.start(LOOPBACK));
        BusParty alice = party("alice");
        alice.bus().connect(bob.peer());
        eventually("a connection", () -> alice.isConnectedTo(bob.peer().account()));
        AtomicBoolean flowed = new AtomicBoolean();

        // With only the limits for each peer, these would hold 10 MiB apiece.
        for (int index = 0; index < 48; index++) {
            RawPeer flooder = own(RawPeer.proved(PlainIdentity.named("flooder " + index), bob.peer()));
            int size = index % 4 == 0 ? 101 : Bus.MAX_MESSAGE_BYTES;
            new Thread(() -> flood(flooder, size, flowed)).start();
        }
        await().pollInSameThread()
                .during(Duration.ofSeconds(1))
                .atMost(Duration.ofMinutes(2))
                .until(() -> !flowed.getAndSet(false));

        assertThat(bob.process().isAlive()).isTrue();
        Bytes ping = Bytes.utf8("ping");
        assertThat(alice.bus().send(bob.peer().account(), ping)).isTrue();
        eventually("an echo", () -> alice.receivedFrom(bob.peer().account()).contains(ping));
        assertThat(alice.connectionsWith(bob.peer().account())).isEqualTo(1);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aCrowdOnLoopbackConnectsAtOnceAndSharesAFewThreads() {
        BusParty hub = party("hub", LOOPBACK);
        int size = Integer.getInteger("crowd", Caps.STANDARD.connectionsPerOrigin() + 10);
        List<BusParty> crowd = IntStream.range(0, size)
                .mapToObj(index -> party("peer " + index))
                .toList();

        crowd.forEach(peer -> peer.bus().connect(hub.peer()));

        crowd.forEach(peer -> hub.getThrough(peer, peer.account().bytes()));
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().equals("sluice-tcp-io"))
                .hasSizeBetween(1, Runtime.getRuntime().availableProcessors());
    }

    private static void flood(RawPeer flooder, int size, AtomicBoolean flowed) {
        byte[] frame = Frames.message(Bytes.of(new byte[size])).toArray();
        try {
            flooder.write(Frames.message(ChildBus.POUR));
            while (true) {
                flooder.write(frame);
                flowed.set(true);
            }
        } catch (IOException dropped) {
            flowed.set(true);
        }
    }
}
