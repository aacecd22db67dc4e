package dev.sluice.core.internal.storage;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.core.internal.record.BudgetRecord;
import dev.sluice.core.internal.record.Tally;
import dev.sluice.core.internal.record.Usage;
import java.util.List;

/** Encodes budgets. */
final class BudgetCodec {
    private BudgetCodec() {}

    static void write(Encoder out, BudgetRecord budget) {
        out.text(budget.name())
                .value(budget.limit(), BudgetCodec::write)
                .number(budget.end())
                .flag(budget.revoked())
                .value(budget.settled(), BudgetCodec::write)
                .list(budget.channels(), ModelCodec::write);
    }

    static BudgetRecord read(Decoder in) {
        return new BudgetRecord(
                ChannelCodec.text(in),
                usage(in),
                in.number(),
                in.flag(),
                usage(in),
                in.list(Integer.MAX_VALUE, ModelCodec::channelId));
    }

    private static void write(Encoder out, Usage usage) {
        for (Tally tally : List.of(usage.sent(), usage.received())) {
            out.list(tally.units().keySet(), Encoder::bytes).list(tally.units().values(), Encoder::integer);
        }
    }

    private static Usage usage(Decoder in) {
        return new Usage(tally(in), tally(in));
    }

    private static Tally tally(Decoder in) {
        return Tally.EMPTY.plus(
                in.list(Integer.MAX_VALUE, ModelCodec::id), in.list(Integer.MAX_VALUE, Decoder::integer));
    }
}
