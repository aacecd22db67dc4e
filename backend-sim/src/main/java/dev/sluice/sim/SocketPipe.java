package dev.sluice.sim;

import dev.sluice.model.Bytes;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Frames over a socket, each after its length. One thread reads and one writes. */
final class SocketPipe implements Pipe {
    private static final System.Logger LOG = System.getLogger(SocketPipe.class.getName());
    private static final long MAX_WAITING_BYTES = 128 << 20;
    private static final int CONNECT_MILLIS = 5000;

    private final Socket socket;
    private final BlockingQueue<Bytes> outbox = new LinkedBlockingQueue<>();
    private final AtomicLong waitingBytes = new AtomicLong();
    private final Thread writer = Threads.daemon("writer", this::write);
    private final Thread reader;

    /** {@code receiver} makes what will get the frames that arrive. */
    SocketPipe(Socket socket, Function<Pipe, Pipe> receiver) {
        this.socket = socket;
        this.reader = Threads.daemon("reader", () -> read(receiver.apply(this)));
    }

    /** Dials a chain on this machine. */
    static Pipe dial(int port, Pipe receiver) throws IOException {
        Socket socket = new Socket();
        try {
            socket.connect(new InetSocketAddress(Server.HOST, port), CONNECT_MILLIS);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        SocketPipe pipe = new SocketPipe(socket, self -> receiver);
        pipe.start();
        return pipe;
    }

    void start() {
        writer.start();
        reader.start();
    }

    boolean hasEnded() {
        return !reader.isAlive() && !writer.isAlive();
    }

    @Override
    public void send(Bytes frame) {
        if (waitingBytes.addAndGet(frame.size()) > MAX_WAITING_BYTES) {
            close();
        } else {
            outbox.add(frame);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.DEBUG, "a socket did not close cleanly", e);
        }
        writer.interrupt();
    }

    @Override
    public void awaitEnd() {
        Threads.join(reader);
        Threads.join(writer);
    }

    private void read(Pipe receiver) {
        try {
            DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            for (int size = in.readInt(); size > 0 && size <= Frame.MAX_BYTES; size = in.readInt()) {
                byte[] frame = in.readNBytes(size);
                if (frame.length < size) {
                    throw new EOFException("the connection ended inside a frame");
                }
                receiver.send(Bytes.of(frame));
            }
        } catch (IOException e) {
            LOG.log(System.Logger.Level.DEBUG, "a sim connection ended", e);
        } finally {
            close();
            receiver.close();
        }
    }

    private void write() {
        try {
            socket.setTcpNoDelay(true);
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
            while (!socket.isClosed()) {
                Bytes frame = outbox.take();
                waitingBytes.addAndGet(-frame.size());
                out.writeInt(frame.size());
                out.write(frame.toArray());
                if (outbox.isEmpty()) {
                    out.flush();
                }
            }
        } catch (IOException | InterruptedException e) {
            close();
        }
    }
}
