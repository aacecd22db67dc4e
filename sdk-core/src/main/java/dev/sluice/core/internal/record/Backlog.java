package dev.sluice.core.internal.record;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable queue of entries that grows in constant time. */
public final class Backlog {
    public static final Backlog EMPTY = new Backlog(null, null, 0);

    private final @Nullable Entry last;
    private final @Nullable Backlog earlier;
    private final int size;

    private Backlog(@Nullable Entry last, @Nullable Backlog earlier, int size) {
        this.last = last;
        this.earlier = earlier;
        this.size = size;
    }

    public Backlog plus(Entry entry) {
        return new Backlog(entry, this, size + 1);
    }

    public Backlog plusAll(List<Entry> entries) {
        Backlog all = this;
        for (Entry entry : entries) {
            all = all.plus(entry);
        }
        return all;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Oldest first. */
    public List<Entry> toList() {
        List<Entry> entries = new ArrayList<>(size);
        for (Backlog link = this; link != null && link.last != null; link = link.earlier) {
            entries.add(link.last);
        }
        Collections.reverse(entries);
        return entries;
    }
}
