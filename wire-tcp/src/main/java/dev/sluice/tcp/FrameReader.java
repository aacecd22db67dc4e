package dev.sluice.tcp;

import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into frames. Netty's decoders gather a whole frame before anyone can object, and ask for more input
 * while they have produced nothing; this one asks permission before it sets aside memory for a body.
 */
final class FrameReader {
    private static final Frame.Kind[] KINDS = Frame.Kind.values();

    interface Sink {
        /** Whether to read this frame now. After false it is asked again. It throws if the frame is out of place. */
        boolean admit(Frame.Kind kind, int bodyBytes);

        /** The frame that was last admitted. */
        void accept(Frame frame);
    }

    private int header;
    private int headerFilled;
    private byte @Nullable [] body;
    private int bodyFilled;

    /**
     * Uses up the input and returns true, or returns false at a frame that the sink does not admit yet.
     *
     * @throws FormatException if a header is invalid
     */
    boolean read(ByteBuf input, Sink sink) {
        while (readHeader(input)) {
            Frame.Kind kind = kind();
            if (body == null) {
                int bodyBytes = bodyBytes(kind);
                if (!sink.admit(kind, bodyBytes)) {
                    return false;
                }
                body = new byte[bodyBytes];
            }
            int count = Math.min(input.readableBytes(), body.length - bodyFilled);
            input.readBytes(body, bodyFilled, count);
            bodyFilled += count;
            if (bodyFilled < body.length) {
                break;
            }
            Frame frame = new Frame(kind, Bytes.of(body));
            body = null;
            bodyFilled = 0;
            headerFilled = 0;
            sink.accept(frame);
        }
        return true;
    }

    private boolean readHeader(ByteBuf input) {
        for (; headerFilled < Frame.HEADER_BYTES && input.isReadable(); headerFilled++) {
            header = header << 8 | input.readUnsignedByte();
        }
        return headerFilled == Frame.HEADER_BYTES;
    }

    private Frame.Kind kind() {
        int code = header >>> 24;
        if (code >= KINDS.length) {
            throw new FormatException("there is no frame of kind " + code);
        }
        return KINDS[code];
    }

    private int bodyBytes(Frame.Kind kind) {
        int length = header & 0xff_ffff;
        if (length > kind.maxBodyBytes) {
            throw new FormatException(
                    "a " + kind + " of " + length + " bytes is over the limit of " + kind.maxBodyBytes);
        }
        return length;
    }
}
