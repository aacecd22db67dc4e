package dev.sluice.core.internal.storage;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.core.internal.message.OpCodec;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.record.ForcedMove;
import dev.sluice.core.internal.record.Proposal;
import dev.sluice.core.internal.record.Refusal;
import dev.sluice.core.internal.record.Side;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Locks;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.List;

/** Encodes the durable part of a channel. Its locks are stored apart, so that a payment does not write them again. */
final class ChannelCodec {
    private ChannelCodec() {}

    static void write(Encoder out, ChannelRecord channel) {
        out.value(channel.id, ModelCodec::write)
                .value(channel.params, ModelCodec::write)
                .number(channel.member)
                .bytes(channel.keySeed)
                .number(channel.openBy)
                .optional(channel.budget, Encoder::text);
        out.value(channel.state(), ModelCodec::writeWithoutLocks)
                .list(channel.signed.signatures(), Encoder::bytes)
                .list(channel.certificates, Encoder::bytes)
                .number(channel.highestSigned);
        out.optional(
                channel.proposal,
                (o, proposal) -> write(o, proposal, channel.state().locks()));
        out.optional(
                channel.refusal,
                (o, refusal) -> o.number(refusal.version())
                        .bytes(refusal.signature())
                        .value(refusal.objection(), OpCodec::write));
        out.optional(channel.finalState, ModelCodec::write)
                .optional(channel.left, ChannelCodec::write)
                .optional(channel.right, ChannelCodec::write);
        out.optional(channel.depositTarget, (o, target) -> o.list(target, Encoder::integer));
        out.list(
                channel.forcedMoves,
                (o, move) -> o.number(move.afterMoves())
                        .value(move.from(), OpCodec::write)
                        .value(move.to(), OpCodec::write));
        out.number(channel.namedPayments)
                .flag(channel.opened)
                .flag(channel.closing)
                .flag(channel.disputing)
                .flag(channel.closed);
    }

    static ChannelRecord read(Decoder in, Locks locks) {
        ChannelRecord channel = new ChannelRecord(
                ModelCodec.channelId(in),
                ModelCodec.params(in),
                in.number(Limits.MAX_INTERMEDIARIES + 1),
                ModelCodec.id(in),
                in.number(),
                in.optional(ChannelCodec::text));
        State state = ModelCodec.stateWith(in, locks);
        List<Bytes> signatures = ModelCodec.ids(in);
        channel.certificates = ModelCodec.ids(in);
        channel.signed = new SignedState(state, signatures, signatures.isEmpty() ? List.of() : channel.certificates);
        channel.highestSigned = in.number();
        channel.proposal = in.optional(i -> proposal(i, channel.id, locks));
        channel.refusal = in.optional(i -> new Refusal(i.number(), ModelCodec.id(i), OpCodec.objection(i)));
        channel.finalState = in.optional(ModelCodec::signedState);
        channel.left = in.optional(ChannelCodec::side);
        channel.right = in.optional(ChannelCodec::side);
        channel.depositTarget = in.optional(ModelCodec::perAsset);
        channel.live.depositMayLand = channel.depositTarget != null;
        channel.forcedMoves = in.list(
                Integer.MAX_VALUE,
                i -> new ForcedMove(
                        i.number(Limits.MAX_FORCED_MOVES), OpCodec.position(i), OpCodec.position(i), Ticket.NONE));
        channel.live.awaitsTowers = channel.isEnd();
        channel.namedPayments = in.number();
        channel.opened = in.flag();
        channel.closing = in.flag();
        channel.disputing = in.flag();
        channel.closed = in.flag();
        return channel;
    }

    static String text(Decoder in) {
        return in.text(Limits.MAX_TEXT_BYTES);
    }

    private static void write(Encoder out, Proposal proposal, Locks baseLocks) {
        Locks locks = proposal.state().locks();
        out.optional(locks.equals(baseLocks) ? null : locks, ModelCodec::write)
                .value(proposal.state(), ModelCodec::writeWithoutLocks)
                .bytes(proposal.signature());
        out.list(
                proposal.entries(),
                (o, entry) -> o.value(entry.op(), OpCodec::write)
                        .optional(entry.ticket().paymentId(), Encoder::text));
    }

    private static Proposal proposal(Decoder in, ChannelId channel, Locks baseLocks) {
        Locks changed = in.optional(ModelCodec::locks);
        return new Proposal(
                ModelCodec.stateWith(in, changed != null ? changed : baseLocks),
                ModelCodec.id(in),
                in.list(
                        OpCodec.MAX_OPS,
                        i -> new Entry(OpCodec.op(i), i.flag() ? Ticket.named(channel, text(i)) : Ticket.NONE)));
    }

    private static void write(Encoder out, Side side) {
        out.value(side.neighbour(), ModelCodec::write)
                .optional(side.ledger(), ModelCodec::write)
                .list(side.fee(), Encoder::integer)
                .flag(side.wasLocked());
    }

    private static Side side(Decoder in) {
        return new Side(ModelCodec.account(in), in.optional(ModelCodec::channelId), ModelCodec.perAsset(in), in.flag());
    }
}
