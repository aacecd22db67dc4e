package dev.sluice.core.internal.storage;

import dev.sluice.codec.Encoder;
import dev.sluice.core.internal.message.OpCodec;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.Optional;

/** Each channel's most recent payments that have an id, on disk only. A ring of slots says which to forget next. */
public final class PaymentLog {
    private static final int IDS_PER_CHANNEL = 10_000;

    /** A payment that is done. */
    public record Logged(Op op, long version) {}

    private final Store store;

    PaymentLog(Store store) {
        this.store = store;
    }

    public Optional<Logged> find(ChannelId channel, String id) {
        String key = key(channel, Records.keyOf(id));
        return store.get(key).map(value -> Records.decode(key, value, in -> new Logged(OpCodec.op(in), in.number())));
    }

    void add(Effect.Paid paid, String id, List<Store.Change> changes) {
        String slot = "paid-slot/" + paid.channel() + "/" + paid.number() % IDS_PER_CHANNEL;
        if (paid.number() >= IDS_PER_CHANNEL) {
            store.get(slot).ifPresent(oldest -> changes.add(new Store.Change(key(paid.channel(), oldest), null)));
        }
        Bytes digest = Records.keyOf(id);
        changes.add(new Store.Change(slot, digest));
        changes.add(new Store.Change(
                key(paid.channel(), digest),
                new Encoder()
                        .value((Op) paid.pay(), OpCodec::write)
                        .number(paid.version())
                        .toBytes()));
    }

    private static String key(ChannelId channel, Bytes digest) {
        return "paid/" + channel + "/" + digest.toHex();
    }
}
