package dev.sluice.codec;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.List;

/** Encodes the model. These forms are stored and signed, so they never change. */
public final class ModelCodec {
    private ModelCodec() {}

    /** Writes a channel id. */
    public static void write(Encoder out, ChannelId id) {
        out.raw(id.bytes());
    }

    /** Writes an account. */
    public static void write(Encoder out, Account account) {
        out.bytes(account.bytes());
    }

    /** Writes funds. */
    public static void write(Encoder out, Funds funds) {
        out.number(funds.assets());
        for (int asset = 0; asset < funds.assets(); asset++) {
            out.integer(funds.get(asset, 0)).integer(funds.get(asset, 1));
        }
    }

    /** Writes params. */
    public static void write(Encoder out, Params params) {
        out.choice(params.kind());
        params.ends().forEach(end -> out.bytes(end.key()).bytes(end.account().bytes()));
        out.list(params.intermediaries(), Encoder::bytes).list(params.assets(), Encoder::bytes);
        write(out, params.opening());
        out.bytes(params.app())
                .bytes(params.appData())
                .number(params.challengeSeconds())
                .number(params.loanEnd());
    }

    /** Writes locks. */
    public static void write(Encoder out, Locks locks) {
        out.list(
                locks.list(),
                (o, lock) -> o.raw(lock.child().bytes())
                        .list(lock.totals(), Encoder::integer)
                        .flag(lock.swapped()));
    }

    /** Writes a state. */
    public static void write(Encoder out, State state) {
        write(out, state.locks());
        writeWithoutLocks(out, state);
    }

    /** Writes all of a state but its locks, for a caller that keeps or hashes those apart. */
    public static void writeWithoutLocks(Encoder out, State state) {
        out.number(state.version()).choice(state.stage());
        write(out, state.balances());
        out.bytes(state.appData());
        write(out, state.credited());
        write(out, state.released());
    }

    /** Writes a signed state. */
    public static void write(Encoder out, SignedState signed) {
        write(out, signed.state());
        out.list(signed.signatures(), Encoder::bytes).list(signed.certificates(), Encoder::bytes);
    }

    /** Reads a channel id. */
    public static ChannelId channelId(Decoder in) {
        return new ChannelId(in.raw(ChannelId.SIZE));
    }

    /** Reads an account. */
    public static Account account(Decoder in) {
        return new Account(id(in));
    }

    /** Reads a key, a signature, an asset id or an app id. */
    public static Bytes id(Decoder in) {
        return in.bytes(Limits.MAX_ID_BYTES);
    }

    /** Reads a list of keys or signatures, at most one for each member. */
    public static List<Bytes> ids(Decoder in) {
        return in.list(Limits.MAX_INTERMEDIARIES + 2, ModelCodec::id);
    }

    /** Reads a list of integers, at most one for each asset. */
    public static List<BigInteger> perAsset(Decoder in) {
        return in.list(Limits.MAX_ASSETS, Decoder::integer);
    }

    /** Reads funds. */
    public static Funds funds(Decoder in) {
        return Funds.of(in.number(Limits.MAX_ASSETS), (asset, end) -> in.integer());
    }

    /** Reads params. */
    public static Params params(Decoder in) {
        return new Params(
                in.choice(Params.Kind.values()),
                List.of(new End(id(in), account(in)), new End(id(in), account(in))),
                ids(in),
                ids(in),
                funds(in),
                id(in),
                in.bytes(Limits.MAX_APP_DATA_BYTES),
                in.number(),
                in.number());
    }

    /** Reads locks. */
    public static Locks locks(Decoder in) {
        return Locks.of(in.list(Limits.MAX_LOCKS, i -> new Lock(channelId(i), perAsset(i), i.flag())));
    }

    /** Reads a state. */
    public static State state(Decoder in) {
        return stateWith(in, locks(in));
    }

    /** Reads what {@link #writeWithoutLocks} wrote. */
    public static State stateWith(Decoder in, Locks locks) {
        return new State(
                in.number(),
                in.choice(State.Stage.values()),
                funds(in),
                locks,
                in.bytes(Limits.MAX_APP_DATA_BYTES),
                funds(in),
                funds(in));
    }

    /** Reads a signed state. */
    public static SignedState signedState(Decoder in) {
        return new SignedState(state(in), ids(in), ids(in));
    }
}
