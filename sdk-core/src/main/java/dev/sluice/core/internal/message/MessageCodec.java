package dev.sluice.core.internal.message;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Encodes frames: the protocol version, then messages until the end, each after its tag. */
public final class MessageCodec {
    public static final int VERSION = 1;
    /** Bounds the work that one frame can cause before another peer gets its turn. */
    public static final int MAX_MESSAGES_PER_FRAME = 64;
    /** A frame is closed once it has passed this size, which leaves room for the largest message. */
    private static final int FULL_FRAME_BYTES = 128 * 1024;

    private MessageCodec() {}

    /** Hands frames to {@code send} until it returns false. What is left then is not even encoded. */
    public static void toFrames(List<Message> messages, Predicate<Bytes> send) {
        for (int next = 0; next < messages.size(); ) {
            Encoder out = new Encoder().number(VERSION);
            int limit = Math.min(messages.size(), next + MAX_MESSAGES_PER_FRAME);
            while (next < limit && out.size() < FULL_FRAME_BYTES) {
                write(out, messages.get(next++));
            }
            if (!send.test(out.toBytes())) {
                return;
            }
        }
    }

    public static List<Message> fromFrame(Bytes frame) {
        return Decoder.decode(frame, in -> {
            long version = in.number();
            if (version != VERSION) {
                throw new FormatException(
                        "the peer speaks protocol version " + version + ", and this release speaks " + VERSION);
            }
            List<Message> messages = new ArrayList<>();
            while (in.hasMore() && messages.size() < MAX_MESSAGES_PER_FRAME) {
                messages.add(message(in));
            }
            return messages;
        });
    }

    private static void write(Encoder out, Message message) {
        if (message instanceof Message.Propose m) {
            Incoming proposal = m.proposal();
            about(out, 0, m.channel())
                    .number(proposal.base())
                    .number(proposal.version())
                    .list(proposal.ops(), OpCodec::write)
                    .bytes(proposal.signature())
                    .optional(proposal.objection(), OpCodec::write);
        } else if (message instanceof Message.Accept m) {
            about(out, 1, m.channel()).number(m.version()).bytes(m.signature());
        } else if (message instanceof Message.Sync m) {
            about(out, 2, m.channel()).value(m.signed(), ModelCodec::write).flag(m.wantsReply());
        } else if (message instanceof Message.Certificates m) {
            about(out, 3, m.channel()).list(m.certificates(), Encoder::bytes);
        } else if (message instanceof Message.Finality m) {
            about(out, 4, m.channel()).value(m.signed(), ModelCodec::write);
        } else if (message instanceof Message.CloseRequest m) {
            about(out, 5, m.channel());
        } else if (message instanceof Message.QuoteRequest m) {
            write(out.number(6), m.draft());
        } else if (message instanceof Message.QuoteReply m) {
            out.number(7)
                    .bytes(m.offerId())
                    .list(m.quote().keys(), Encoder::bytes)
                    .list(m.quote().fee(), Encoder::integer);
        } else if (message instanceof Message.Invite m) {
            write(out.number(8), m.draft());
            out.list(m.keys(), Encoder::bytes).number(m.millisLeft());
        } else if (message instanceof Message.Join m) {
            out.number(9).bytes(m.offerId()).bytes(m.key());
        } else if (message instanceof Message.Decline m) {
            out.number(10).bytes(m.offerId()).choice(m.reason()).value(m.text(), OpCodec::writeReason);
        } else if (message instanceof Message.Guard m) {
            out.number(11).value(m.params(), ModelCodec::write).value(m.signed(), ModelCodec::write);
        } else if (message instanceof Message.Guarded m) {
            about(out, 12, m.channel()).number(m.rank()).optional(m.held(), ModelCodec::write);
        } else if (message instanceof Message.GuardRefused m) {
            about(out, 13, m.channel()).value(m.text(), OpCodec::writeReason);
        } else if (message instanceof Message.Unguard m) {
            about(out, 14, m.channel());
        }
    }

    private static Message message(Decoder in) {
        return switch (in.number(14)) {
            case 0 ->
                new Message.Propose(
                        ModelCodec.channelId(in),
                        new Incoming(
                                in.number(),
                                in.number(),
                                in.list(OpCodec.MAX_OPS, OpCodec::op),
                                ModelCodec.id(in),
                                in.optional(OpCodec::objection)));
            case 1 -> new Message.Accept(ModelCodec.channelId(in), in.number(), ModelCodec.id(in));
            case 2 -> new Message.Sync(ModelCodec.channelId(in), ModelCodec.signedState(in), in.flag());
            case 3 -> new Message.Certificates(ModelCodec.channelId(in), ModelCodec.ids(in));
            case 4 -> new Message.Finality(ModelCodec.channelId(in), ModelCodec.signedState(in));
            case 5 -> new Message.CloseRequest(ModelCodec.channelId(in));
            case 6 -> new Message.QuoteRequest(draft(in));
            case 7 ->
                new Message.QuoteReply(
                        ModelCodec.id(in), new Negotiation.Quote(ModelCodec.ids(in), ModelCodec.perAsset(in)));
            case 8 -> new Message.Invite(draft(in), ModelCodec.ids(in), in.number());
            case 9 -> new Message.Join(ModelCodec.id(in), ModelCodec.id(in));
            case 10 -> new Message.Decline(ModelCodec.id(in), OpCodec.reason(in), OpCodec.reasonText(in));
            case 11 -> new Message.Guard(ModelCodec.params(in), ModelCodec.signedState(in));
            case 12 -> new Message.Guarded(ModelCodec.channelId(in), in.number(), in.optional(ModelCodec::signedState));
            case 13 -> new Message.GuardRefused(ModelCodec.channelId(in), OpCodec.reasonText(in));
            default -> new Message.Unguard(ModelCodec.channelId(in));
        };
    }

    private static Encoder about(Encoder out, int tag, ChannelId channel) {
        return out.number(tag).raw(channel.bytes());
    }

    private static void write(Encoder out, Draft draft) {
        out.bytes(draft.opener().key())
                .value(draft.opener().account(), ModelCodec::write)
                .value(draft.acceptor(), ModelCodec::write)
                .list(draft.path(), ModelCodec::write)
                .optional(draft.parent(), ModelCodec::write)
                .list(draft.assets(), Encoder::bytes)
                .value(draft.opening(), ModelCodec::write)
                .bytes(draft.app())
                .bytes(draft.appData())
                .number(draft.challengeSeconds())
                .number(draft.loanEnd());
    }

    private static Draft draft(Decoder in) {
        return new Draft(
                new End(ModelCodec.id(in), ModelCodec.account(in)),
                ModelCodec.account(in),
                in.list(Limits.MAX_INTERMEDIARIES, ModelCodec::account),
                in.optional(ModelCodec::channelId),
                ModelCodec.ids(in),
                ModelCodec.funds(in),
                ModelCodec.id(in),
                in.bytes(Limits.MAX_APP_DATA_BYTES),
                in.number(),
                in.number());
    }
}
