package dev.sluice.core.internal.message;

import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.TowerLink;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One protocol message. Any of them may be lost, repeated or late. */
public sealed interface Message {
    /** Asks the next intermediary for its terms. */
    record QuoteRequest(Draft draft) implements Message {}

    record QuoteReply(Bytes offerId, Negotiation.Quote quote) implements Message {}

    /** Goes straight from end to end, so that each learns the other's key from the other. */
    record Invite(Draft draft, List<Bytes> keys, long millisLeft) implements Message {}

    record Join(Bytes offerId, Bytes key) implements Message {}

    record Decline(Bytes offerId, RefusedException.Reason reason, String text) implements Message {}

    /** A message to a member of an existing channel. */
    sealed interface ToMember extends Message {
        ChannelId channel();
    }

    record Propose(ChannelId channel, Incoming proposal) implements ToMember {}

    record Accept(ChannelId channel, long version, Bytes signature) implements ToMember {}

    /** The sender's newest co-signed state. */
    record Sync(ChannelId channel, SignedState signed, boolean wantsReply) implements ToMember {}

    /** The certificates that the sender holds. */
    record Certificates(ChannelId channel, List<Bytes> certificates) implements ToMember {}

    /** A final state, with the signatures that the sender holds. */
    record Finality(ChannelId channel, SignedState signed) implements ToMember {}

    /** An intermediary's wish that the ends close a child. */
    record CloseRequest(ChannelId channel) implements ToMember {}

    /** Gives a tower the evidence to refute with. */
    record Guard(Params params, SignedState signed) implements Message {}

    /** The {@link TowerLink#rank} that a tower has stored, and the evidence itself if the client may lack it. */
    record Guarded(ChannelId channel, long rank, @Nullable SignedState held) implements Message {}

    record GuardRefused(ChannelId channel, String text) implements Message {}

    record Unguard(ChannelId channel) implements Message {}
}
