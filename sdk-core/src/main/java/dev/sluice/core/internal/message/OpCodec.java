package dev.sluice.core.internal.message;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.core.internal.record.Objection;
import dev.sluice.core.internal.record.Op;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.model.Position;

/** Encodes operations and objections, for the wire and for the store. */
public final class OpCodec {
    /** Operations in one proposal. */
    public static final int MAX_OPS = 1100;

    /** A reason is cut to this many characters, which take at most three bytes each. */
    private static final int MAX_REASON_LENGTH = 200;

    private OpCodec() {}

    public static void write(Encoder out, Op op) {
        if (op instanceof Op.Pay pay) {
            out.number(0).list(pay.amounts(), Encoder::integer).text(pay.reference());
        } else if (op instanceof Op.Move move) {
            write(out.number(1), move.to());
        } else if (op instanceof Op.AddLock add) {
            out.number(2)
                    .value(add.child(), ModelCodec::write)
                    .value(add.params(), ModelCodec::write)
                    .list(add.fee(), Encoder::integer);
        } else if (op instanceof Op.ReleaseLock release) {
            out.number(3).value(release.child(), ModelCodec::write).value(release.shares(), ModelCodec::write);
        } else if (op instanceof Op.Credit credit) {
            out.number(4).list(credit.totals(), Encoder::integer);
        } else if (op instanceof Op.Withdraw withdraw) {
            out.number(5).number(withdraw.asset()).integer(withdraw.units());
        } else {
            out.number(6);
        }
    }

    public static Op op(Decoder in) {
        return switch (in.number(6)) {
            case 0 -> new Op.Pay(ModelCodec.perAsset(in), in.text(Limits.MAX_TEXT_BYTES));
            case 1 -> new Op.Move(position(in));
            case 2 -> new Op.AddLock(ModelCodec.channelId(in), ModelCodec.params(in), ModelCodec.perAsset(in));
            case 3 -> new Op.ReleaseLock(ModelCodec.channelId(in), ModelCodec.funds(in));
            case 4 -> new Op.Credit(ModelCodec.perAsset(in));
            case 5 -> new Op.Withdraw(in.number(Limits.MAX_ASSETS - 1), in.integer());
            default -> new Op.Stop();
        };
    }

    public static void write(Encoder out, Position<Bytes> position) {
        out.bytes(position.data()).value(position.balances(), ModelCodec::write);
    }

    public static Position<Bytes> position(Decoder in) {
        return new Position<>(in.bytes(Limits.MAX_APP_DATA_BYTES), ModelCodec.funds(in));
    }

    public static void write(Encoder out, Objection objection) {
        out.number(objection.version())
                .number(objection.index())
                .choice(objection.reason())
                .value(objection.text(), OpCodec::writeReason);
    }

    public static Objection objection(Decoder in) {
        return new Objection(in.number(), in.number(MAX_OPS), reason(in), reasonText(in));
    }

    /** A reason that a later release has added reads as a plain refusal. */
    static RefusedException.Reason reason(Decoder in) {
        RefusedException.Reason[] known = RefusedException.Reason.values();
        int code = in.number(Byte.MAX_VALUE);
        return code < known.length ? known[code] : RefusedException.Reason.DECLINED;
    }

    static void writeReason(Encoder out, String text) {
        out.text(text.substring(0, Math.min(text.length(), MAX_REASON_LENGTH)));
    }

    /** A peer's words end up in exceptions and logs, so they must not carry line breaks or escapes. */
    static String reasonText(Decoder in) {
        return in.text(3 * MAX_REASON_LENGTH).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}
