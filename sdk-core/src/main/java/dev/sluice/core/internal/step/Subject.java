package dev.sluice.core.internal.step;

import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import org.jspecify.annotations.Nullable;

/** A record that can be due for progress. */
public record Subject(Kind kind, Bytes key) implements Comparable<Subject> {
    public enum Kind {
        CHANNEL,
        OFFER,
        GUARD
    }

    public static Subject channel(ChannelId id) {
        return new Subject(Kind.CHANNEL, id.bytes());
    }

    public static Subject offer(Bytes offerId) {
        return new Subject(Kind.OFFER, offerId);
    }

    public static Subject guard(ChannelId id) {
        return new Subject(Kind.GUARD, id.bytes());
    }

    @Override
    public int compareTo(Subject other) {
        return kind != other.kind ? kind.compareTo(other.kind) : key.compareTo(other.key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Subject that && kind == that.kind && key.equals(that.key);
    }

    /** An enum's own hash differs between runs, which would make a seeded run unrepeatable. */
    @Override
    public int hashCode() {
        return key.hashCode() + kind.ordinal();
    }
}
