package dev.sluice.tcp;

import dev.sluice.conformance.BusParty;
import dev.sluice.spi.Identity;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.function.Executable;

/** Starts parties for a test, and closes them and whatever else it was given afterwards. */
abstract class Scene {
    static final String LOOPBACK = "tcp://127.0.0.1:0";

    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

    @AfterEach
    final void closeAll() {
        Assertions.assertAll(open.stream().<Executable>map(resource -> resource::close));
    }

    final <T extends AutoCloseable> T own(T resource) {
        open.push(resource);
        return resource;
    }

    final BusParty party(String name, String... addresses) {
        return party(PlainIdentity.named(name), Caps.STANDARD, addresses);
    }

    final BusParty party(Identity identity, Caps caps, String... addresses) {
        return own(
                new BusParty(new TcpBus(Stream.of(addresses).map(Address::parse).toList(), caps), identity));
    }
}
