package dev.sluice.tcp;

import static dev.sluice.conformance.BusParty.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.conformance.BusParty;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class LoadTest extends Scene {
    @Test
    void floodsInBothDirectionsNeitherExhaustASmallHeapNorStarveAnotherPeer() throws IOException {
        ChildBus bob = own(ChildBus.start(LOOPBACK));
        BusParty alice = party("alice");
        alice.bus().connect(bob.peer());
        eventually("a connection", () -> alice.isConnectedTo(bob.peer().account()));
        AtomicBoolean flowed = new AtomicBoolean();

        // With only the limits for each peer, these would hold 10 MiB apiece. They start together, or the bus would
        // drop the first for not reading before the last began.
        List<RawPeer> flooders = new ArrayList<>();
        for (int index = 0; index < 64; index++) {
            flooders.add(own(RawPeer.proved(PlainIdentity.named("flooder " + index), bob.peer())));
            RawPeer.sendToAll(flooders, Frame.HEARTBEAT.toArray());
        }
        RawPeer.sendToAll(flooders, Frames.message(ChildBus.POUR).toArray());
        byte[] small = Frames.message(Bytes.of(new byte[101])).toArray();
        byte[] large = Frames.message(Bytes.of(new byte[Bus.MAX_MESSAGE_BYTES])).toArray();
        for (RawPeer flooder : flooders) {
            byte[] frame = flooders.indexOf(flooder) % 16 == 0 ? small : large;
            new Thread(() -> flood(flooder, frame, flowed)).start();
        }
        await().pollInSameThread()
                .during(Duration.ofSeconds(1))
                .atMost(Duration.ofMinutes(5))
                .until(() -> !flowed.getAndSet(false));

        assertThat(bob.process().isAlive()).isTrue();
        Bytes ping = Bytes.utf8("ping");
        assertThat(alice.bus().send(bob.peer().account(), ping)).isTrue();
        eventually("an echo", () -> alice.receivedFrom(bob.peer().account()).contains(ping));
        assertThat(alice.connectionsWith(bob.peer().account())).isEqualTo(1);
    }

    @Test
    void aCrowdOnLoopbackExceedsTheCapsForOneAddressAndSharesAFewThreads() {
        BusParty hub = party("hub", LOOPBACK);
        List<BusParty> crowd = new ArrayList<>();

        // In waves, because each bus that is shaking hands has threads of its own, which would crowd out other work.
        while (crowd.size() <= Caps.STANDARD.connectionsPerOrigin()) {
            int first = crowd.size();
            while (crowd.size() <= first + Caps.STANDARD.handshakesPerOrigin()) {
                crowd.add(party("peer " + crowd.size()));
            }
            List<BusParty> wave = crowd.subList(first, crowd.size());
            wave.forEach(peer -> peer.bus().connect(hub.peer()));
            wave.forEach(peer -> hub.getThrough(peer, peer.account().bytes()));
        }

        eventually("all at once", () -> crowd.stream().allMatch(peer -> hub.isConnectedTo(peer.account())));
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().equals("sluice-tcp-io"))
                .hasSizeBetween(1, Runtime.getRuntime().availableProcessors());
    }

    private static void flood(RawPeer flooder, byte[] frame, AtomicBoolean flowed) {
        while (!RawPeer.sendToAll(List.of(flooder), frame)) {
            flowed.set(true);
        }
    }
}
