package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.error.FormatException;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.sim.Frame.Kind;
import dev.sluice.spi.Adjudicator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Tells the chain what to watch, again after each loss, and passes its reports on. Confined to the connection's loop. */
final class SimAdjudicator implements Adjudicator, Connection.Events {
    private record Report(
            ChannelId id,
            @Nullable ChainRecord latest,
            @Nullable ChainRecord settled) {}

    private final Connection connection;
    private final Set<ChannelId> watched = new HashSet<>();
    /** Params are needed only for a first report that the chain has nothing, so an idle channel costs just its id. */
    private final Map<ChannelId, Params> unreported = new HashMap<>();

    private @Nullable Listener listener;

    SimAdjudicator(Connection connection) {
        this.connection = connection;
    }

    @Override
    public void start(Listener reports) {
        connection.run(() -> {
            listener = reports;
            connection.listen(this);
            onReconnected();
        });
    }

    @Override
    public void watch(ChannelId id, Params params) {
        connection.run(() -> {
            watched.add(id);
            unreported.put(id, params);
            tell(Kind.WATCH, id);
        });
    }

    @Override
    public void unwatch(ChannelId id) {
        connection.run(() -> {
            watched.remove(id);
            unreported.remove(id);
            tell(Kind.UNWATCH, id);
        });
    }

    @Override
    public CompletableFuture<Void> submit(Call call, long deadline) {
        return connection.submit(call);
    }

    @Override
    public void onReconnected() {
        watched.forEach(id -> tell(Kind.WATCH, id));
        connection.tell(Kind.FOLLOW, new Encoder());
    }

    @Override
    public void onReport(Frame frame) {
        switch (frame.kind()) {
            case TIME -> listener().onTime(frame.read(Decoder::number));
            case RECORD ->
                pass(frame.read(in -> new Report(
                        ModelCodec.channelId(in), in.optional(ChainCodec::record), in.optional(ChainCodec::record))));
            default -> throw new FormatException("the chain cannot send " + frame.kind());
        }
    }

    @Override
    public void onWarning(String message) {
        listener().onWarning(message);
    }

    private void pass(Report report) {
        Params params = unreported.remove(report.id());
        ChainRecord latest = report.latest();
        ChainRecord settled = report.settled();
        if (latest != null && settled != null && watched.contains(report.id())) {
            listener().onRecord(report.id(), latest, settled.equals(latest) ? latest : settled);
        } else if (params != null) {
            ChainRecord untouched = ChainRecord.untouched(params);
            listener().onRecord(report.id(), untouched, untouched);
        }
    }

    private void tell(Kind kind, ChannelId id) {
        if (listener != null) {
            connection.tell(kind, new Encoder().value(id, ModelCodec::write));
        }
    }

    private Listener listener() {
        return Objects.requireNonNull(listener);
    }
}
