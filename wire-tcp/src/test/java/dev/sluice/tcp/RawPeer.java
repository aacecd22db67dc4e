package dev.sluice.tcp;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Identity;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import javax.net.ssl.SSLSocket;

/** The far end of a TLS connection to a bus, which sends whatever a test tells it to and reads only when asked. */
final class RawPeer implements AutoCloseable {
    static final Tls TLS = new Tls();
    private static final int TIMEOUT_MILLIS = 120_000;

    final SSLSocket socket;
    private final Socket plain;

    RawPeer(Socket plain, boolean dialling) throws IOException {
        this.plain = plain;
        socket = (SSLSocket) TLS.context().getSocketFactory().createSocket(plain, null, plain.getPort(), true);
        socket.setUseClientMode(dialling);
        socket.setNeedClientAuth(true);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
    }

    static Socket plainSocket(Peer bus) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(64 << 10);
        socket.setSendBufferSize(64 << 10);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        int port = ((Address.Tcp) Address.parse(bus.addresses().get(0))).port();
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        return socket;
    }

    static RawPeer dial(Peer bus) throws IOException {
        return new RawPeer(plainSocket(bus), true);
    }

    static RawPeer proved(Identity identity, Peer bus) throws IOException {
        RawPeer peer = dial(bus);
        Handshake handshake = peer.handshake(identity, bus.account());
        peer.write(handshake.hello());
        peer.write(handshake.receive(peer.read()));
        handshake.receive(peer.read());
        return peer;
    }

    /** Keeps the peers from falling silent, and tells whether the bus has dropped one all the same. */
    static boolean sendToAll(List<RawPeer> peers, byte[] bytes) {
        try {
            for (RawPeer peer : peers) {
                peer.write(bytes);
            }
            return false;
        } catch (IOException dropped) {
            return true;
        }
    }

    /** Reads to the end, and returns the number of bytes. A reset is an end too; a time-out is not. */
    static int drain(Socket socket) throws SocketTimeoutException {
        int count = 0;
        try {
            while (socket.getInputStream().read() >= 0) {
                count++;
            }
            return count;
        } catch (SocketTimeoutException stillOpen) {
            throw stillOpen;
        } catch (IOException ended) {
            return count;
        }
    }

    Handshake handshake(Identity identity, Account dialled) throws IOException {
        socket.startHandshake();
        return new Handshake(identity, dialled, TLS.publicKey(), Tls.peerKey(socket.getSession()), Frames.nonce(7));
    }

    void write(Frame frame) throws IOException {
        write(frame.toArray());
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    Frame read() throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        int header = in.readInt();
        return new Frame(Frame.Kind.values()[header >>> 24], Bytes.of(in.readNBytes(header & 0xff_ffff)));
    }

    /** Waits for the bus to hang up, and returns the number of bytes that it sent first. */
    int awaitEnd() throws SocketTimeoutException {
        return drain(socket);
    }

    @Override
    public void close() throws IOException {
        plain.close();
    }
}
