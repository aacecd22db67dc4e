package dev.sluice.tcp;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bus's life cycle. It checks arguments on the caller's thread and hands the work to the loop. */
final class TcpBus implements Bus {
    private final List<Address> listenAt;
    private final Caps caps;
    private final AtomicReference<@Nullable Running> running = new AtomicReference<>();
    private volatile List<String> addresses = List.of();
    private volatile boolean used;

    private record Running(Switchboard board, Acceptor acceptor) {}

    TcpBus(List<Address> listenAt, Caps caps) {
        this.listenAt = listenAt;
        this.caps = caps;
    }

    @Override
    public synchronized void start(Identity identity, Listener listener) {
        if (used) {
            throw new IllegalStateException("a bus starts only once");
        }
        used = true;
        Switchboard board = new Switchboard(identity, listener, caps);
        Acceptor acceptor = new Acceptor(board);
        running.set(new Running(board, acceptor));
        try {
            addresses = listenAt.stream()
                    .map(acceptor::listen)
                    .map(Address::toString)
                    .toList();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public List<String> addresses() {
        return addresses;
    }

    @Override
    public void connect(Peer peer) {
        List<Address> remote =
                peer.addresses().stream().map(Address::parseRemote).toList();
        onLoop(board -> board.connect(peer.account(), remote));
    }

    @Override
    public void forget(Account peer) {
        onLoop(board -> board.forget(peer));
    }

    @Override
    public boolean send(Account peer, Bytes message) {
        Running now = running.get();
        return now != null && message.size() <= MAX_MESSAGE_BYTES && now.board().send(peer, message);
    }

    @Override
    public void close() {
        Running was;
        synchronized (this) {
            used = true;
            was = running.getAndSet(null);
        }
        if (was != null) {
            was.board().close(was.acceptor()::close);
        }
    }

    private void onLoop(Consumer<Switchboard> task) {
        if (!used) {
            throw new IllegalStateException("the bus has not been started");
        }
        Running now = running.get();
        if (now != null) {
            now.board().loop().execute(() -> task.accept(now.board()));
        }
    }
}
