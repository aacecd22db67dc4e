package dev.sluice.simulator;

import java.util.List;

/** How hostile a run's surroundings are. Each run draws its own mix, since some faults hide others. */
final class Faults {
    /** The guarantees assume that a party can act within a challenge period, so no outage comes near one. */
    static final int LONGEST_OUTAGE_MILLIS = 5000;

    double messageLoss;
    double messageRepeat;
    double messageDelay;
    double writeFailure;
    double crashAtWrite;
    double reorganisation;
    double outage;

    void draw(World world) {
        messageLoss = world.pick(List.of(0.0, 0.0, 0.02, 0.15));
        messageRepeat = world.pick(List.of(0.0, 0.05, 0.2));
        messageDelay = world.pick(List.of(0.0, 0.05, 0.3));
        writeFailure = world.pick(List.of(0.0, 0.0, 0.02));
        crashAtWrite = world.pick(List.of(0.0, 0.0, 0.01, 0.04));
        reorganisation = world.pick(List.of(0.0, 0.1, 0.2));
        outage = world.pick(List.of(0.0, 0.2, 0.6));
    }

    /** Reorganisations go on, since they are part of a healthy chain. */
    void heal() {
        messageLoss = 0;
        messageRepeat = 0;
        messageDelay = 0;
        writeFailure = 0;
        crashAtWrite = 0;

        outage = 0;
    }
}
