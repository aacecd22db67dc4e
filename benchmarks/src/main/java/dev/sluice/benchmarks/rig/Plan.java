package dev.sluice.benchmarks.rig;

import java.time.Duration;
import java.util.List;

/**
 * How long and how large a run is.
 *
 * @param warmUp the load before the first measurement, for the optimising compiler
 * @param window the length of one measurement
 * @param rounds the measurements to take the median of
 * @param hubChannels the sizes of the hub, ascending
 * @param peers the peers that are connected to one hub
 * @param payments the payments of the endurance run
 * @param children the children on one ledger at a time
 */
public record Plan(
        Duration warmUp,
        Duration window,
        int rounds,
        List<Integer> hubChannels,
        int peers,
        long payments,
        int children) {
    public static final Plan FULL =
            new Plan(Duration.ofSeconds(20), Duration.ofSeconds(5), 5, List.of(10_000, 100_000), 1000, 10_000_000, 256);

    public static final Plan QUICK =
            new Plan(Duration.ofSeconds(8), Duration.ofSeconds(2), 3, List.of(1000, 10_000), 100, 500_000, 256);
}
