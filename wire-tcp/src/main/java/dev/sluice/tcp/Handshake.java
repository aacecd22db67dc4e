package dev.sluice.tcp;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.spi.Identity;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * One side's part in tying a TLS connection to two accounts, with no I/O. Both say hello; the dialler proves itself,
 * then the acceptor. A challenge covers both TLS keys, which a man in the middle cannot present, both hellos with their
 * nonces, which defeats replay, and the prover's role, which defeats reflection.
 */
final class Handshake {
    static final int VERSION = 1;
    static final int NONCE_BYTES = 32;

    private final Identity identity;
    private final @Nullable Account dialled;
    private final Side own;
    private final Bytes peerKey;
    private @Nullable Side other;
    private @Nullable Account proved;

    private record Side(Account account, Bytes tlsKey, Bytes hello) {
        void write(Encoder out) {
            out.bytes(tlsKey).bytes(hello);
        }
    }

    /** {@code dialled} is the account that must answer, or null on the side that accepted the connection. */
    Handshake(Identity identity, @Nullable Account dialled, Bytes ownKey, Bytes peerKey, Bytes nonce) {
        this.identity = identity;
        this.dialled = dialled;
        this.peerKey = peerKey;
        Account account = identity.account();
        Encoder hello = new Encoder().number(VERSION).raw(nonce).bytes(account.bytes());
        this.own = new Side(account, ownKey, hello.toBytes());
    }

    Frame hello() {
        return new Frame(Frame.Kind.HELLO, own.hello());
    }

    /** Throws unless a frame of this kind comes next. */
    void expect(Frame.Kind kind) {
        Frame.Kind expected = other == null ? Frame.Kind.HELLO : Frame.Kind.PROOF;
        if (kind != expected) {
            throw new FormatException("expected a " + expected + ", not a " + kind);
        }
    }

    /**
     * Takes the peer's next frame and returns the answer, if one is due. It may wait for the wallet.
     *
     * @throws FormatException if the peer is refused
     */
    @Nullable
    Frame receive(Frame frame) {
        expect(frame.kind());
        boolean dialling = dialled != null;
        if (other == null) {
            other = readHello(frame.body());
            return dialling ? proof(other) : null;
        }
        if (!identity.verify(other.account(), challenge(other, !dialling), frame.body())) {
            throw new FormatException("the peer did not prove that it is " + other.account());
        }
        proved = other.account();
        return dialling ? null : proof(other);
    }

    /** The peer, once it has proved itself. */
    @Nullable
    Account proved() {
        return proved;
    }

    private Side readHello(Bytes hello) {
        Account account = Decoder.decode(hello, in -> {
            long version = in.number();
            if (version != VERSION) {
                throw new FormatException("the peer speaks transport version " + version + ", not " + VERSION);
            }
            in.raw(NONCE_BYTES);
            return new Account(in.bytes(Limits.MAX_ID_BYTES));
        });
        if (account.equals(own.account())) {
            throw new FormatException("the peer claims our own account");
        }
        if (dialled != null && !dialled.equals(account)) {
            throw new FormatException(account + " answered in place of " + dialled);
        }
        return new Side(account, peerKey, hello);
    }

    private Frame proof(Side peer) {
        return new Frame(Frame.Kind.PROOF, identity.prove(challenge(peer, dialled != null)));
    }

    private Bytes challenge(Side peer, boolean diallerProves) {
        Encoder out = new Encoder().text("sluice transport").flag(diallerProves);
        (dialled != null ? own : peer).write(out);
        (dialled != null ? peer : own).write(out);
        try {
            return Bytes.of(
                    MessageDigest.getInstance("SHA-256").digest(out.toBytes().toArray()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
