package dev.sluice.ethereum.internal.follow;

import dev.sluice.codec.Decoder;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.rpc.Block;
import dev.sluice.model.Bytes;

/**
 * How far the final blocks have been read.
 *
 * @param block the last one whose logs are in the settled records
 * @param anchor a final block, at or before that, whose hash shows that the chain is still the same
 */
record Cursor(long block, long anchor, Bytes anchorHash) {
    static final String KEY = "cursor";

    static Cursor at(Block block) {
        return new Cursor(block.number(), block.number(), block.hash());
    }

    static Cursor read(Decoder in) {
        return new Cursor(in.number(), in.number(), in.raw(32));
    }

    Bytes encode() {
        return Stored.encode(out -> out.number(block).number(anchor).raw(anchorHash));
    }
}
