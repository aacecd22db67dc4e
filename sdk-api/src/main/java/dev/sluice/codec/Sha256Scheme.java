package dev.sluice.codec;

import dev.sluice.chain.Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.function.Function;

/** Ids and signing bytes as SHA-256 of the canonical encoding. A backend adds its kind of keys and signatures. */
public abstract class Sha256Scheme implements Scheme {
    private static final Function<Locks, Bytes> LOCKS =
            locks -> sha256(new Encoder().value(locks, ModelCodec::write).toBytes());

    private final Bytes domain;

    /** A scheme bound to {@code domain}, which must name the chain, the adjudicator and its version. */
    protected Sha256Scheme(List<String> domain) {
        this.domain = sha256(new Encoder().list(domain, Encoder::text).toBytes());
    }

    /** SHA-256 of the bytes. */
    public static Bytes sha256(Bytes bytes) {
        try {
            return Bytes.of(MessageDigest.getInstance("SHA-256").digest(bytes.toArray()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }

    /** Throws {@link IllegalArgumentException} if the adjudicator would not take these keys, accounts or assets. */
    protected abstract void checkParams(Params params);

    @Override
    public final ChannelId channelId(Params params) {
        checkParams(params);
        return new ChannelId(sha256(new Encoder()
                .raw(domain)
                .text("channel")
                .value(params, ModelCodec::write)
                .toBytes()));
    }

    @Override
    public final Bytes digest(ChannelId channel, Statement statement) {
        Encoder out = new Encoder().raw(domain);
        if (statement instanceof Statement.Agreement agreement) {
            writeState(out.text("state"), agreement.state());
        } else if (statement instanceof Statement.Move move) {
            writeState(out.text("move"), move.state());
        } else if (statement instanceof Statement.Dispute dispute) {
            out.text("dispute").number(dispute.version());
        } else if (statement instanceof Statement.Withdrawal withdrawal) {
            out.text("withdrawal").number(withdrawal.version()).number(withdrawal.expiry());
        } else {
            out.text("certificate");
        }
        return sha256(out.raw(channel.bytes()).toBytes());
    }

    private static void writeState(Encoder out, State state) {
        out.raw(state.locks().digest(LOCKS)).value(state, ModelCodec::writeWithoutLocks);
    }
}
