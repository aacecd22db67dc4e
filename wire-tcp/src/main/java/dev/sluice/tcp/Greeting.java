package dev.sluice.tcp;

import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import io.netty.handler.ssl.SslHandler;
import java.lang.System.Logger.Level;
import java.security.SecureRandom;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Runs the {@link Handshake} on a new connection, off the loop, since a wallet may be slow. */
final class Greeting implements Stage {
    private static final System.Logger LOG = System.getLogger(Greeting.class.getPackageName());
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Switchboard board;
    private final Connection connection;
    private final @Nullable Account dialled;
    private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    private @Nullable Handshake handshake;
    private Bytes peerKey = Bytes.EMPTY;
    private boolean working;
    private boolean proofSent;
    private int secondsLeft;

    /** {@code dialled} is null for a connection that was accepted. */
    Greeting(Switchboard board, Connection connection, @Nullable Account dialled) {
        this.board = board;
        this.connection = connection;
        this.dialled = dialled;
        // A dialler may first have to wait in a busy peer's backlog.
        this.secondsLeft = board.caps().handshakeSeconds() * (dialled == null ? 1 : 2);
    }

    void begin() {
        SslHandler tls = new SslHandler(board.tls().newEngine(dialled != null), this::work);
        tls.setHandshakeTimeoutMillis(0);
        connection.begin(tls, this);
        tls.handshakeFuture().addListener(result -> {
            if (result.isSuccess()) {
                // Writing from inside the TLS handler's own call would re-enter it.
                board.loop().execute(() -> sayHello(tls.engine().getSession()));
            }
        });
    }

    /** Completes on the loop, with whether the peer proved itself. */
    CompletableFuture<Boolean> outcome() {
        return outcome;
    }

    /** Gives up, unless the peer may already be using this connection. */
    void abandon() {
        if (!proofSent) {
            connection.close("it is no longer needed");
        }
    }

    @Override
    public boolean admit(Frame.Kind kind, int bodyBytes) {
        if (handshake == null || working) {
            return false;
        }
        handshake.expect(kind);
        return true;
    }

    @Override
    public void accept(Frame frame) {
        Handshake current = Objects.requireNonNull(handshake);
        working = true;
        work(() -> {
            try {
                Frame answer = current.receive(frame);
                board.loop().execute(() -> proceed(answer, current.proved()));
            } catch (RuntimeException e) {
                if (!(e instanceof FormatException) && connection.isOpen()) {
                    LOG.log(Level.WARNING, "the wallet could not prove its identity to a peer", e);
                }
                board.loop().execute(() -> connection.fail(e));
            }
        });
    }

    @Override
    public void tick() {
        if (secondsLeft-- == 0) {
            connection.close("the handshake took too long");
        }
    }

    @Override
    public void closed() {
        outcome.complete(false);
    }

    private void work(Runnable task) {
        board.handshakers().execute(() -> {
            if (connection.isOpen()) {
                task.run();
            }
        });
    }

    private void sayHello(SSLSession session) {
        try {
            byte[] nonce = new byte[Handshake.NONCE_BYTES];
            RANDOM.nextBytes(nonce);
            peerKey = Tls.peerKey(session);
            handshake = new Handshake(board.identity(), dialled, board.tls().publicKey(), peerKey, Bytes.of(nonce));
            connection.write(handshake.hello());
            connection.resume();
        } catch (SSLPeerUnverifiedException | RuntimeException e) {
            connection.fail(e);
        }
    }

    private void proceed(@Nullable Frame answer, @Nullable Account proved) {
        working = false;
        if (answer != null) {
            proofSent = true;
            connection.write(answer);
        }
        if (proved != null && connection.isOpen()) {
            Session session = new Session(board, connection, proved, peerKey, dialled != null);
            connection.advance(session);
            board.offer(session);
            outcome.complete(true);
        }
        connection.resume();
    }
}
