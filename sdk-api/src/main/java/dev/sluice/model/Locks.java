package dev.sluice.model;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The locks of a state, in order. States share one instance until a lock comes or goes. */
public final class Locks {
    /** No locks. */
    public static final Locks NONE = new Locks(List.of());

    private record Digest(Function<Locks, Bytes> function, Bytes value) {}

    private final List<Lock> list;
    private volatile @Nullable Digest digest;

    private Locks(List<Lock> list) {
        this.list = list;
    }

    /** At most {@link Limits#MAX_LOCKS} locks. */
    public static Locks of(List<Lock> locks) {
        Limits.require(locks.size() <= Limits.MAX_LOCKS, "a ledger channel holds at most 256 children at once");
        return locks.isEmpty() ? NONE : new Locks(List.copyOf(locks));
    }

    /** The locks. */
    public List<Lock> list() {
        return list;
    }

    /** Whether there are none. */
    public boolean isEmpty() {
        return list.isEmpty();
    }

    /** The position of the first lock for this child, or -1. */
    public int indexOf(ChannelId child) {
        for (int i = 0; i < list.size(); i++) {
            if (list.get(i).child().equals(child)) {
                return i;
            }
        }
        return -1;
    }

    /**
     * Applies a pure function and remembers the result, so that a payment does not hash every lock again. Pass the
     * same function object each time.
     */
    public Bytes digest(Function<Locks, Bytes> function) {
        Digest known = digest;
        if (known == null || !known.function().equals(function)) {
            known = new Digest(function, function.apply(this));
            digest = known;
        }
        return known.value();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof Locks that && list.equals(that.list));
    }

    @Override
    public int hashCode() {
        return list.hashCode();
    }

    @Override
    public String toString() {
        return list.toString();
    }
}
