package dev.sluice.codec;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.Position;

/** Encodes adjudicator calls and records, for chains that run {@link Rules} in another process. */
public final class ChainCodec {
    private ChainCodec() {}

    /** Writes a record. */
    public static void write(Encoder out, ChainRecord record) {
        out.choice(record.phase())
                .value(record.state(), ModelCodec::write)
                .number(record.deadline())
                .number(record.moves())
                .value(record.deposited(), ModelCodec::write)
                .value(record.withdrawn(), ModelCodec::write)
                .integer(record.paidLocks());
    }

    /** Reads a record. */
    public static ChainRecord record(Decoder in) {
        return new ChainRecord(
                in.choice(ChainRecord.Phase.values()),
                ModelCodec.state(in),
                in.number(),
                in.number(Limits.MAX_FORCED_MOVES),
                ModelCodec.funds(in),
                ModelCodec.funds(in),
                in.integer());
    }

    /** Writes a call. */
    public static void write(Encoder out, Call call) {
        ModelCodec.write(out, call.params());
        if (call instanceof Call.Deposit deposit) {
            out.number(0).number(deposit.end()).list(deposit.totals(), Encoder::integer);
        } else if (call instanceof Call.Withdraw withdraw) {
            out.number(1)
                    .value(withdraw.signed(), ModelCodec::write)
                    .number(withdraw.end())
                    .number(withdraw.expiry())
                    .bytes(withdraw.authorisation());
        } else if (call instanceof Call.Register register) {
            out.number(2)
                    .value(register.signed(), ModelCodec::write)
                    .number(register.member())
                    .bytes(register.authorisation());
        } else if (call instanceof Call.Refute refute) {
            out.number(3).value(refute.signed(), ModelCodec::write);
        } else if (call instanceof Call.Move move) {
            out.number(4)
                    .value(move.from(), ModelCodec::write)
                    .bytes(move.to().data())
                    .value(move.to().balances(), ModelCodec::write);
            out.number(move.mover()).bytes(move.signature()).list(move.certificates(), Encoder::bytes);
        } else if (call instanceof Call.Finalize finalize) {
            out.number(5).value(finalize.signed(), ModelCodec::write);
        } else if (call instanceof Call.Settle settle) {
            out.number(6).value(settle.state(), ModelCodec::write);
            out.list(
                    settle.children(),
                    (o, child) -> o.value(child.params(), ModelCodec::write).value(child.state(), ModelCodec::write));
        }
    }

    /** Reads a call. */
    public static Call call(Decoder in) {
        Params params = ModelCodec.params(in);
        return switch (in.number(6)) {
            case 0 -> new Call.Deposit(params, in.number(1), ModelCodec.perAsset(in));
            case 1 ->
                new Call.Withdraw(params, ModelCodec.signedState(in), in.number(1), in.number(), ModelCodec.id(in));
            case 2 ->
                new Call.Register(
                        params, ModelCodec.signedState(in), in.number(params.members() - 1), ModelCodec.id(in));
            case 3 -> new Call.Refute(params, ModelCodec.signedState(in));
            case 4 ->
                new Call.Move(
                        params,
                        ModelCodec.state(in),
                        new Position<>(in.bytes(Limits.MAX_APP_DATA_BYTES), ModelCodec.funds(in)),
                        in.number(1),
                        ModelCodec.id(in),
                        ModelCodec.ids(in));
            case 5 -> new Call.Finalize(params, ModelCodec.signedState(in));
            default ->
                new Call.Settle(
                        params,
                        ModelCodec.state(in),
                        in.list(Limits.MAX_LOCKS, i -> new Call.Outcome(ModelCodec.params(i), ModelCodec.state(i))));
        };
    }
}
