package dev.sluice.system;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.message.MessageCodec;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/** A bus whose outgoing messages a test can drop or alter, and to which it can add its own. */
final class TappedBus implements Bus {
    /** Returns null to drop the message. */
    volatile UnaryOperator<Message> tap = UnaryOperator.identity();

    private final Bus bus;

    TappedBus(Bus bus) {
        this.bus = bus;
    }

    void drop(Class<?> kind) {
        tap = message -> kind.isInstance(message) ? null : message;
    }

    void passAll() {
        tap = UnaryOperator.identity();
    }

    boolean inject(Account peer, List<Message> messages) {
        AtomicBoolean sent = new AtomicBoolean(true);
        MessageCodec.toFrames(messages, frame -> sent.compareAndSet(true, bus.send(peer, frame)) && sent.get());
        return sent.get();
    }

    @Override
    public boolean send(Account peer, Bytes frame) {
        return inject(
                peer,
                MessageCodec.fromFrame(frame).stream()
                        .map(tap)
                        .filter(Objects::nonNull)
                        .toList());
    }

    @Override
    public void start(Identity identity, Listener listener) {
        bus.start(identity, listener);
    }

    @Override
    public List<String> addresses() {
        return bus.addresses();
    }

    @Override
    public void connect(Peer peer) {
        bus.connect(peer);
    }

    @Override
    public void forget(Account peer) {
        bus.forget(peer);
    }

    @Override
    public void close() {
        bus.close();
    }
}
