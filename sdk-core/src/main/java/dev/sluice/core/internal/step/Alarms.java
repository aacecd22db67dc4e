package dev.sluice.core.internal.step;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/** For each subject, the earliest time at which it has asked to be woken. */
public final class Alarms {
    private record Alarm(long time, Subject subject) {}

    private final Map<Subject, Alarm> bySubject = new HashMap<>();
    private final NavigableSet<Alarm> byTime =
            new TreeSet<>(Comparator.comparingLong(Alarm::time).thenComparing(Alarm::subject));

    void set(Subject subject, long time) {
        Alarm known = bySubject.get(subject);
        if (known == null || time < known.time()) {
            cancel(subject);
            Alarm alarm = new Alarm(time, subject);
            bySubject.put(subject, alarm);
            byTime.add(alarm);
        }
    }

    void cancel(Subject subject) {
        Alarm known = bySubject.remove(subject);
        if (known != null) {
            byTime.remove(known);
        }
    }

    public long next() {
        return byTime.isEmpty() ? Long.MAX_VALUE : byTime.first().time();
    }

    public void ring(long now, Consumer<Subject> wake) {
        while (next() <= now) {
            Subject subject = byTime.first().subject();
            cancel(subject);
            wake.accept(subject);
        }
    }
}
