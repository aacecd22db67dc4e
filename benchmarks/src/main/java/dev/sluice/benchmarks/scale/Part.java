package dev.sluice.benchmarks.scale;

import dev.sluice.benchmarks.rig.Plan;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** The scale measurements. */
public enum Part {
    CHANNELS,
    PEERS,
    ENDURANCE,
    VIRTUAL,
    FIRST_PAYMENT,
    CHILDREN;

    /** Hands over each figure as soon as it is known. */
    public void run(Plan plan, Path folder, Consumer<Figure> figures) {
        switch (this) {
            case CHANNELS -> IdleChannels.run(plan, folder, figures);
            case PEERS -> Peers.run(plan, folder, figures);
            case ENDURANCE -> Endurance.run(plan, folder, figures);
            case VIRTUAL -> VirtualChannels.turnover(plan, folder, figures);
            case FIRST_PAYMENT -> VirtualChannels.firstPayment(plan, folder, figures);
            case CHILDREN -> Children.run(plan, folder, figures);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
