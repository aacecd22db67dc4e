package dev.sluice.tcp;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Bus;

/** What travels inside TLS: one byte of kind, three of length with the highest first, and the body. */
record Frame(Kind kind, Bytes body) {
    static final int HEADER_BYTES = 4;
    static final Frame HEARTBEAT = new Frame(Kind.HEARTBEAT, Bytes.EMPTY);

    /** A kind's position is its code on the wire. */
    enum Kind {
        HELLO(512),
        PROOF(8192),
        HEARTBEAT(0),
        MESSAGE(Bus.MAX_MESSAGE_BYTES);

        final int maxBodyBytes;

        Kind(int maxBodyBytes) {
            this.maxBodyBytes = maxBodyBytes;
        }
    }

    Frame {
        if (body.size() > kind.maxBodyBytes) {
            throw new IllegalArgumentException(
                    "a " + kind + " has at most " + kind.maxBodyBytes + " bytes, not " + body.size());
        }
    }

    int size() {
        return HEADER_BYTES + body.size();
    }

    /** Fills {@link #size} bytes of {@code target}. */
    void copyTo(byte[] target, int offset) {
        target[offset] = (byte) kind.ordinal();
        target[offset + 1] = (byte) (body.size() >>> 16);
        target[offset + 2] = (byte) (body.size() >>> 8);
        target[offset + 3] = (byte) body.size();
        body.copyTo(target, offset + HEADER_BYTES);
    }

    byte[] toArray() {
        byte[] bytes = new byte[size()];
        copyTo(bytes, 0);
        return bytes;
    }
}
