package dev.sluice.core.internal.step;

import java.util.LinkedHashSet;
import java.util.Set;

/** The subjects that are due for progress: now, at a local time, or at a chain time. */
public final class Agenda {
    public final Set<Subject> due = new LinkedHashSet<>();
    public final Alarms local = new Alarms();
    public final Alarms chain = new Alarms();

    void drop(Subject subject) {
        due.remove(subject);
        local.cancel(subject);
        chain.cancel(subject);
    }
}
