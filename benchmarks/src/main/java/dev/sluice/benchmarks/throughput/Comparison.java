package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Load;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs Sluice and go-perun in turn, so that a slow spell of the machine falls on both. */
public final class Comparison {
    private final Plan plan;
    private final Path folder;
    private final Limit limit;
    private final @Nullable GoPerun peer;
    private boolean compiled;

    public Comparison(Plan plan, Path folder, Limit limit, @Nullable GoPerun peer) {
        this.plan = plan;
        this.folder = folder;
        this.limit = limit;
        this.peer = peer;
    }

    public Result run(Case chosen) {
        try (Rig rig = new Rig(folder)) {
            Party payee = rig.party(chosen.storage).startListening();
            Party payer = rig.party(chosen.storage).startDialling();
            List<Link> links = Link.open(List.of(payer), payee, chosen.channels);
            // The first case pays for compiling what all of them share.
            Load.during(plan.warmUp().multipliedBy(compiled ? 1 : 2), links, chosen.inFlight);
            compiled = true;
            List<Sample> ours = new ArrayList<>();
            List<Sample> theirs = new ArrayList<>();
            for (int round = 0; round < plan.rounds(); round++) {
                ours.add(Load.during(plan.window(), links, chosen.inFlight));
                if (peer != null) {
                    theirs.add(peer.run(chosen.channels, plan.window(), folder));
                }
            }
            links.forEach(Link::check);
            payer.startOffline();
            payee.startOffline();
            links.forEach(Link::check);
            return new Result(
                    chosen, Sample.median(ours), theirs.isEmpty() ? null : Sample.median(theirs), limit.of(chosen));
        }
    }
}
