package dev.sluice.tcp;

import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import org.jspecify.annotations.Nullable;

/** A connection whose peer has proved itself. */
final class Session implements Stage {
    private static final int NONE = -1;

    private final Switchboard board;
    private final Connection connection;
    private final Account peer;
    private final Bytes peerKey;
    private final boolean dialled;
    private final Outbox outbox;
    private int arrivingBytes = NONE;
    private int arrivingSeconds;

    Session(Switchboard board, Connection connection, Account peer, Bytes peerKey, boolean dialled) {
        this.board = board;
        this.connection = connection;
        this.peer = peer;
        this.peerKey = peerKey;
        this.dialled = dialled;
        this.outbox = new Outbox(connection, peer, board.outgoing(), board.loop());
    }

    Account peer() {
        return peer;
    }

    /** Safe from any thread. */
    boolean send(Bytes message) {
        return outbox.offer(message);
    }

    /**
     * Whether this session takes the place of an older one with the same account. A new TLS key means that the peer
     * has restarted or moved, and a party dials again only after a loss. That leaves both dialling at once, where each
     * keeps the connection that the lower account made.
     */
    boolean supersedes(Session older) {
        if (!peerKey.equals(older.peerKey) || dialled == older.dialled) {
            return true;
        }
        return dialled == (board.identity().account().compareTo(peer) < 0);
    }

    void close(String reason) {
        connection.close(reason);
    }

    @Override
    public boolean admit(Frame.Kind kind, int bodyBytes) {
        if (kind == Frame.Kind.HEARTBEAT) {
            return true;
        }
        if (kind != Frame.Kind.MESSAGE) {
            throw new FormatException("a " + kind + " came after the handshake");
        }
        if (!board.incoming().take(peer, bodyBytes)) {
            return false;
        }
        arrivingBytes = bodyBytes;
        arrivingSeconds = 0;
        return true;
    }

    @Override
    public void accept(Frame frame) {
        if (frame.kind() == Frame.Kind.MESSAGE) {
            int size = frame.body().size();
            arrivingBytes = NONE;
            board.deliver(peer, frame.body()).whenComplete((done, failure) -> dealtWith(size, failure));
        }
    }

    @Override
    public void tick() {
        if (arrivingBytes != NONE
                && ++arrivingSeconds > Connection.PATIENCE_SECONDS
                && board.incoming().isScarce()) {
            close("its message is slow to arrive, and memory for incoming messages is short");
        } else if (connection.isSilent()) {
            close("it has fallen silent");
        } else {
            outbox.tick();
        }
    }

    @Override
    public void closed() {
        outbox.close();
        if (arrivingBytes != NONE) {
            board.incoming().release(peer, 1, arrivingBytes);
        }
        board.ended(this);
    }

    private void dealtWith(int size, @Nullable Throwable failure) {
        board.incoming().release(peer, 1, size);
        if (failure == null) {
            return;
        }
        if (board.loop().events().inEventLoop()) {
            connection.fail(failure);
        } else {
            board.loop().execute(() -> connection.fail(failure));
        }
    }
}
