package dev.sluice.tcp;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The messages that wait for one proved connection. Any thread adds to it. The loop writes one chunk at a time, so
 * whatever arrives meanwhile shares the next TLS record and system call, and Netty never holds more than a chunk.
 */
final class Outbox {
    static final int CHUNK_BYTES = 32 << 10;
    private static final byte[] NOTHING = {};

    private final Connection connection;
    private final Account peer;
    private final Quota quota;
    private final Loop loop;

    // Guarded by this.
    private final Queue<Frame> waiting = new ArrayDeque<>();
    private boolean writing;
    private boolean closed;

    // Only for the loop.
    private byte[] batch = NOTHING;
    private int batchMessages;
    private int batchWritten;
    private boolean wroteSinceTick;
    private int stalledSeconds;

    Outbox(Connection connection, Account peer, Quota quota, Loop loop) {
        this.connection = connection;
        this.peer = peer;
        this.quota = quota;
        this.loop = loop;
    }

    boolean offer(Bytes message) {
        Frame frame = new Frame(Frame.Kind.MESSAGE, message);
        synchronized (this) {
            if (closed || !quota.take(peer, message.size())) {
                return false;
            }
            waiting.add(frame);
            if (writing) {
                return true;
            }
            writing = true;
        }
        loop.execute(this::writeChunk);
        return true;
    }

    /** Called each second: sends a heartbeat if idle, and drops a peer that sits on memory which others need. */
    void tick() {
        stalledSeconds = batchMessages > 0 && !wroteSinceTick ? stalledSeconds + 1 : 0;
        if (stalledSeconds > Connection.PATIENCE_SECONDS && quota.isScarce()) {
            connection.close("it does not read, and memory for outgoing messages is short");
        } else if (batchMessages == 0 && !wroteSinceTick && !connection.hasUnwritten()) {
            connection.write(Frame.HEARTBEAT);
        }
        wroteSinceTick = false;
    }

    synchronized void close() {
        closed = true;
        releaseBatch();
        quota.release(
                peer,
                waiting.size(),
                waiting.stream().mapToLong(frame -> frame.body().size()).sum());
        waiting.clear();
    }

    private void writeChunk() {
        if (batchMessages == 0 && !fillBatch()) {
            return;
        }
        int count = Math.min(CHUNK_BYTES, batch.length - batchWritten);
        connection.write(Unpooled.wrappedBuffer(batch, batchWritten, count)).addListener(result -> {
            if (result.isSuccess()) {
                wrote(count);
            }
        });
    }

    private synchronized boolean fillBatch() {
        int size = 0;
        for (Frame frame : waiting) {
            if (size > 0 && size + frame.size() > CHUNK_BYTES) {
                break;
            }
            size += frame.size();
            batchMessages++;
        }
        batch = new byte[size];
        for (int offset = 0; offset < size; ) {
            Frame frame = waiting.remove();
            frame.copyTo(batch, offset);
            offset += frame.size();
        }
        return size > 0;
    }

    private synchronized void wrote(int count) {
        if (closed) {
            return;
        }
        wroteSinceTick = true;
        batchWritten += count;
        if (batchWritten == batch.length) {
            releaseBatch();
        }
        writing = batchMessages > 0 || !waiting.isEmpty();
        if (writing) {
            loop.execute(this::writeChunk);
        }
    }

    private void releaseBatch() {
        quota.release(peer, batchMessages, batch.length - (long) batchMessages * Frame.HEADER_BYTES);
        batch = NOTHING;
        batchMessages = 0;
        batchWritten = 0;
    }
}
