package dev.sluice.fabric.internal.common;

import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.model.Params;

/**
 * What the ledger holds for one channel.
 *
 * @param params the channel
 * @param record the adjudicator's record
 * @param timer whether the record's deadline counts yet
 * @param changes the deposits and refutations since the registration or the last forced move, up to a limit
 */
public record Entry(Params params, ChainRecord record, Timer timer, int changes) {
    /** A transaction cannot know when it will commit, so a second one, which reads it, fixes the deadline. */
    public enum Timer {
        /** The deadline counts, or there is none. */
        SET,
        /** The period has not begun, and the deadline is a far-off placeholder. */
        UNSTARTED,
        /** A refutation in an app channel may have landed late, in which case moves must begin later too. */
        UNCONFIRMED
    }

    /** The entry of a channel that the ledger has never heard of. */
    public static Entry untouched(Params params) {
        return new Entry(params, ChainRecord.untouched(params), Timer.SET, 0);
    }

    /** Writes an entry. */
    public static void write(Encoder out, Entry value) {
        out.value(value.params, ModelCodec::write)
                .value(value.record, ChainCodec::write)
                .choice(value.timer)
                .number(value.changes);
    }

    /** Reads an entry. */
    public static Entry read(Decoder in) {
        return new Entry(
                ModelCodec.params(in), ChainCodec.record(in), in.choice(Timer.values()), in.number(Byte.MAX_VALUE));
    }

    /** Whether the channel waits for a {@code start} transaction. */
    public boolean awaitsStart() {
        return timer != Timer.SET;
    }
}
