package dev.sluice.ethereum.internal.follow;

import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.ChainCodec;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A watched channel. Its settled record stays encoded, since most channels are idle and heap is what they cost. */
final class Watched {
    static final String KEY_PREFIX = "channel/";

    /** A record that takes in every log up to {@code block}, and every later one up to the cursor. */
    record Snapshot(long block, ChainRecord record) {
        Snapshot after(Params params, Collection<Log> logs) {
            ChainRecord next = record;
            long last = block;
            for (Log log : logs) {
                // The stored cursor may be older than a stored record, and then logs come twice.
                if (log.block() > block) {
                    next = Events.fold(params, next, log.topics(), log.data());
                    last = log.block();
                }
            }
            return new Snapshot(last, next);
        }
    }

    final ChannelId id;
    final Params params;
    /** Null until the channel's history has been read. */
    @Nullable
    Bytes stored;

    volatile boolean reported;

    Watched(ChannelId id, Params params) {
        this.id = id;
        this.params = params;
    }

    Snapshot settled() {
        return Stored.decode(KEY_PREFIX + id, Objects.requireNonNull(stored), in -> {
            long block = in.number();
            return new Snapshot(block, in.flag() ? ChainCodec.record(in) : ChainRecord.untouched(params));
        });
    }

    void settle(Snapshot snapshot) {
        ChainRecord touched = snapshot.record().equals(ChainRecord.untouched(params)) ? null : snapshot.record();
        stored = Stored.encode(out -> out.number(snapshot.block()).optional(touched, ChainCodec::write));
    }
}
