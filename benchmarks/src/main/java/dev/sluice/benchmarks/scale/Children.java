package dev.sluice.benchmarks.scale;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Link;
import dev.sluice.benchmarks.rig.Load;
import dev.sluice.benchmarks.rig.Party;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.rig.Rig;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.benchmarks.rig.Waits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Payments on a ledger that is full of children, in turn with an empty one. A flush would hide the difference. */
final class Children {
    private static final int AT_ONCE = 64;
    private static final double MOST_TIMES = 2;

    private Children() {}

    static void run(Plan plan, Path folder, Consumer<Figure> figures) {
        try (Rig rig = new Rig(folder)) {
            Party payee = rig.party(Storage.BUFFERED).startListening();
            Party payer = rig.party(Storage.BUFFERED).startDialling();
            Link empty = Link.open(payer, payee);
            Link full = new Link(payer, payee, fullLedger(payer, payee, plan.children()));
            Load.during(plan.warmUp(), List.of(empty, full), 1);
            List<Sample> onEmpty = new ArrayList<>();
            List<Sample> onFull = new ArrayList<>();
            for (int round = 0; round < plan.rounds(); round++) {
                onEmpty.add(Load.during(plan.window(), List.of(empty), 1));
                onFull.add(Load.during(plan.window(), List.of(full), 1));
            }
            empty.check();
            full.check();
            double rate = Sample.median(onFull).perSecond();
            String name = "ledger with " + plan.children() + " children: ";
            figures.accept(new Figure(name + "payments", rate, "a second"));
            figures.accept(new Figure(
                    name + "cost of a payment, against none",
                    Sample.median(onEmpty).perSecond() / rate,
                    "times",
                    MOST_TIMES));
        }
    }

    private static Channel fullLedger(Party payer, Party payee, int children) {
        Channel ledger = Link.open(payer, payee).atPayer();
        Offer child = Offer.inside(ledger).deposit(Rig.CHILD_DEPOSIT);
        Waits.results(
                "opening a sub-channel", children, AT_ONCE, i -> payer.client().open(child));
        if (!ledger.status().locked(Rig.UNIT.asset()).equals(Rig.CHILD_DEPOSIT.times(children))) {
            throw new BenchmarkException("the ledger does not lock the deposits of its " + children + " children");
        }
        return ledger;
    }
}
