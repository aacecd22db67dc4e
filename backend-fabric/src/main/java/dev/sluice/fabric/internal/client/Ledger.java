package dev.sluice.fabric.internal.client;

import dev.sluice.chain.Call;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.FormatException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.fabric.internal.common.Status;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** One deployment's functions, with types. Every method blocks, and throws {@link ChainException}. */
public final class Ledger {
    private static final long FIRST_LEAD_MILLIS = 500;
    private static final long LONGEST_LEAD_MILLIS = Functions.MAX_START_LEAD_SECONDS * 1000 / 2;

    private final Connection connection;
    private final Deployment deployment;
    private final Submitter submitter;

    /** The deployment behind this link. */
    public Ledger(Connection connection, Deployment deployment) {
        this.connection = connection;
        this.deployment = deployment;
        this.submitter = new Submitter(connection);
    }

    /** Asks which deployment the peer serves, and its time. */
    public static Status status(Connection connection) {
        return decode(connection.query(Request.of("the status query", Functions.STATUS)), Status::read);
    }

    /** The peer's clock, in Unix milliseconds. */
    public long millis() {
        Status status = status(connection);
        if (!status.deployment().equals(deployment)) {
            throw Connection.unavailable("the peer now serves another deployment of the chaincode", null);
        }
        return status.millis();
    }

    /** The entries of those channels that have one. */
    public Map<ChannelId, Entry> entries(List<ChannelId> ids) {
        Map<ChannelId, Entry> found = new HashMap<>();
        for (int first = 0; first < ids.size(); first += Functions.MAX_READS) {
            List<ChannelId> batch = ids.subList(first, Math.min(ids.size(), first + Functions.MAX_READS));
            Bytes asked = Formats.encode(batch, (out, all) -> out.list(all, ModelCodec::write));
            Bytes answer =
                    connection.query(Request.of("the query of channels", Functions.READ, deployment.instance(), asked));
            decode(answer, in -> {
                batch.forEach(id -> found.compute(id, (same, absent) -> in.optional(Entry::read)));
                return found;
            });
        }
        return found;
    }

    /** What the account has outside channels. */
    public Amount balance(Account account, Asset asset) {
        Bytes answer = connection.query(Request.of("the balance query", Functions.BALANCE, asset.id(), account));
        try {
            return asset.units(new BigInteger(new String(answer.toArray(), StandardCharsets.US_ASCII)));
        } catch (IllegalArgumentException e) {
            throw Connection.unavailable("the peer's answer to the balance query is not an amount", e);
        }
    }

    Asset asset(Bytes id) {
        return decode(connection.query(Request.of("the asset query", Functions.ASSET, id)), Formats::asset);
    }

    /** The request that makes a call. */
    public Request request(Call call) {
        String what = "the " + call.getClass().getSimpleName().toLowerCase(Locale.ROOT) + " call";
        try {
            return Request.of(what, Functions.CALL, deployment.instance(), Formats.encode(call, ChainCodec::write));
        } catch (IllegalArgumentException e) {
            throw new ChainException(Reason.MALFORMED, what + " is malformed: " + e.getMessage(), e);
        }
    }

    /** The request that starts a channel's period at this chain time. */
    public Request startRequest(ChannelId id, long start) {
        return Request.of("the start of the period", Functions.START, deployment.instance(), id, start);
    }

    Submitter.Committed call(Call call) {
        return submitter.submit(request(call));
    }

    /**
     * Starts a channel's period, unless someone else does first. The start must not be past when the last endorser sees
     * it, so it is put a little ahead, and further each time that one finds it late.
     */
    public void start(ChannelId id) {
        long[] leadMillis = {FIRST_LEAD_MILLIS};
        while (true) {
            try {
                submitter.submit(setback -> {
                    if (setback.contains(Reason.TOO_LATE.name())) {
                        leadMillis[0] = Math.min(2 * leadMillis[0], LONGEST_LEAD_MILLIS);
                    }
                    return startRequest(id, (millis() + leadMillis[0]) / 1000 + 1);
                });
                return;
            } catch (ChainException e) {
                if (e.reason() == Reason.NOTHING_TO_DO) {
                    return;
                } else if (e.reason() != Reason.TOO_LATE || leadMillis[0] == LONGEST_LEAD_MILLIS) {
                    throw e;
                }
                leadMillis[0] = Math.min(2 * leadMillis[0], LONGEST_LEAD_MILLIS);
            }
        }
    }

    static <T> T decode(Bytes answer, Function<Decoder, T> read) {
        try {
            return Formats.decode(answer, read);
        } catch (FormatException e) {
            throw Connection.unavailable("the chaincode's answer does not decode: " + e.getMessage(), e);
        }
    }
}
