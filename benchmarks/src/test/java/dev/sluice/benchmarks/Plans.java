package dev.sluice.benchmarks;

import dev.sluice.benchmarks.rig.Plan;
import java.time.Duration;
import java.util.List;

/** Sizes for tests. */
public final class Plans {
    public static final Plan TINY =
            new Plan(Duration.ofMillis(10), Duration.ofMillis(40), 1, List.of(20, 60), 6, 8192, 5);

    private Plans() {}
}
