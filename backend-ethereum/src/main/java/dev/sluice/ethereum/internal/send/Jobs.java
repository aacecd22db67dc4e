package dev.sluice.ethereum.internal.send;

import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.model.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The jobs under way, and what the outbox says of each. */
final class Jobs {
    /** A call that passes its trial and then reverts in a block costs gas each time. */
    private static final int MAX_REVERTS = 3;

    private final Map<Bytes, Job> jobs = new LinkedHashMap<>();
    private final Outbox outbox;
    private final Observer observer;

    Jobs(Outbox outbox, Observer observer) {
        this.outbox = outbox;
        this.observer = observer;
    }

    boolean isEmpty() {
        jobs.values().removeIf(job -> job.result.isDone());
        return jobs.isEmpty();
    }

    /** A second request for the same thing shares the first one's fate. */
    void add(Job job) {
        Job first = jobs.get(job.intent.key());
        if (first == null || first.result.isDone()) {
            jobs.put(job.intent.key(), job);
            return;
        }
        first.deadline = Math.min(first.deadline, job.deadline);
        first.result.whenComplete((nonce, failure) -> {
            if (failure == null) {
                job.result.complete(nonce);
            } else {
                job.result.completeExceptionally(failure);
            }
        });
    }

    /** Ends the jobs that are done, and frees those whose nonce has gone to something else. */
    void settle(Round round) {
        adoptSlots();
        for (Job job : jobs.values()) {
            Slot slot = job.slot;
            if (slot == null || job.result.isDone()) {
                continue;
            }
            if (slot.isPending()) {
                follow(job, slot);
                continue;
            }
            outbox.confirm(round, slot);
            Receipt receipt = slot.receipt;
            if (receipt == null) {
                if (outbox.isLost(slot)) {
                    job.inDoubt = true;
                    job.slot = null;
                }
            } else if (!slot.completed(job.intent.key())) {
                job.slot = null;
                if (!receipt.succeeded() && ++job.reverts == MAX_REVERTS) {
                    job.giveUp("the transaction " + receipt.transaction() + " reverted, though it passed its trial");
                }
            } else if (observer.hasReported(job.intent.channel(), receipt)) {
                job.result.complete(slot.nonce);
            }
        }
    }

    /** The jobs that need a transaction and whose turn it is: by deadline, then as they came. */
    List<Job> ready() {
        List<Job> ready = new ArrayList<>();
        Set<Bytes> busyLanes = new HashSet<>();
        for (Job job : jobs.values()) {
            if (!job.result.isDone()) {
                if (job.slot == null && Collections.disjoint(busyLanes, job.intent.lanes())) {
                    ready.add(job);
                }
                busyLanes.addAll(job.intent.lanes());
            }
        }
        ready.sort(Comparator.comparingLong(job -> job.deadline));
        return ready;
    }

    /** Their transactions stay in the outbox, where a repeat of the call finds them. */
    void giveUpOlderThan(Duration age, String why) {
        long now = System.nanoTime();
        jobs.values().stream()
                .filter(job -> now - job.askedAtNanos >= age.toNanos())
                .forEach(job -> job.giveUp(why));
    }

    /** Joins jobs to transactions that were sent for them earlier, perhaps before a restart. */
    private void adoptSlots() {
        for (Slot slot : outbox.all()) {
            for (Slot.Attempt attempt : slot.signed.attempts()) {
                Job job = jobs.get(attempt.key());
                boolean undecided = slot.receipt == null && !slot.isAbandoned() && !outbox.isLost(slot);
                if (job != null && job.slot == null && (undecided || slot.completed(attempt.key()))) {
                    job.slot = slot;
                }
            }
        }
    }

    private static void follow(Job job, Slot slot) {
        slot.deadline = Math.min(slot.deadline, job.deadline);
        if (slot.isAbandoned() && slot.refusal != null) {
            job.giveUp("the transaction was not taken: " + slot.refusal.getMessage());
        }
    }
}
