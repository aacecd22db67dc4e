package dev.sluice.sim;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import java.util.function.Function;

/**
 * What a client and the chain say to each other, in the same bytes within a process and over a socket.
 *
 * @param kind what the body holds
 * @param number pairs a request with its answer; 0 if none is wanted
 * @param body the rest
 */
record Frame(Kind kind, long number, Bytes body) {
    static final int VERSION = 1;
    /** Room for the settlement of a ledger with every child that it can hold. */
    static final int MAX_BYTES = 8 << 20;

    /** Constants may only be added at the end. */
    enum Kind {
        GREET,
        LOG_IN,
        WATCH,
        UNWATCH,
        FOLLOW,
        SUBMIT,
        ASSET,
        BALANCE,
        ANSWER,
        REFUSAL,
        RECORD,
        TIME
    }

    static Bytes encode(Kind kind, long number, Encoder body) {
        return new Encoder().choice(kind).number(number).bytes(body.toBytes()).toBytes();
    }

    static Frame decode(Bytes bytes) {
        return Decoder.decode(bytes, in -> new Frame(in.choice(Kind.values()), in.number(), in.bytes(MAX_BYTES)));
    }

    static void write(Encoder out, Asset asset) {
        out.bytes(asset.id()).text(asset.symbol()).number(asset.decimals());
    }

    static Asset asset(Decoder in) {
        return new Asset(ModelCodec.id(in), in.text(Limits.MAX_TEXT_BYTES), in.number(Accounts.MAX_DECIMALS));
    }

    <T> T read(Function<Decoder, T> reader) {
        return Decoder.decode(body, reader);
    }
}
