package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Lists of signatures that are being collected, in which {@link Bytes#EMPTY} marks one that is missing. */
public final class Signatures {
    private Signatures() {}

    public static List<Bytes> none(int count) {
        return count == 0 ? List.of() : Collections.nCopies(count, Bytes.EMPTY);
    }

    public static boolean isComplete(List<Bytes> signatures) {
        return !signatures.contains(Bytes.EMPTY);
    }

    public static List<Bytes> with(List<Bytes> signatures, int index, Bytes signature) {
        List<Bytes> copy = new ArrayList<>(signatures);
        copy.set(index, signature);
        return List.copyOf(copy);
    }

    /** Adds each offered signature that is missing and valid. Returns {@code held} itself if there is none. */
    public static List<Bytes> merge(List<Bytes> held, List<Bytes> offered, IntPredicate isValid) {
        List<Bytes> merged = held;
        for (int i = 0; i < held.size() && offered.size() == held.size(); i++) {
            if (held.get(i).isEmpty() && !offered.get(i).isEmpty() && isValid.test(i)) {
                merged = with(merged, i, offered.get(i));
            }
        }
        return merged;
    }

    /** Whether {@code held} has a signature where {@code other} has none. */
    public static boolean hasMoreThan(List<Bytes> held, List<Bytes> other) {
        return held.size() == other.size()
                && IntStream.range(0, held.size())
                        .anyMatch(i -> !held.get(i).isEmpty() && other.get(i).isEmpty());
    }
}
