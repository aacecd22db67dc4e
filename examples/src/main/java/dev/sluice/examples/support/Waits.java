package dev.sluice.examples.support;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waiting with an end, so that an example that is stuck says so. */
public final class Waits {
    private static final Duration LONGEST = Duration.ofMinutes(3);
    private static final Duration POLL = Duration.ofMillis(10);

    private Waits() {}

    /** Returns once the condition holds. */
    public static void until(String what, BooleanSupplier condition) {
        if (!atMost(LONGEST, condition)) {
            throw new ExampleFailure("gave up waiting for " + what + " after " + LONGEST.toMinutes() + " minutes");
        }
    }

    /** Whether the condition came to hold within this time. */
    public static boolean atMost(Duration limit, BooleanSupplier condition) {
        long end = System.nanoTime() + limit.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - end > 0) {
                return false;
            }
            pause(POLL);
        }
        return true;
    }

    /** Sleeps. */
    public static void pause(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ExampleFailure("the example was interrupted");
        }
    }

    /** Returns once the channel has reached this phase, or a later one. */
    public static void untilPhase(Channel channel, ChannelStatus.Phase phase) {
        until("a channel to be " + phase, () -> channel.status().phase().compareTo(phase) >= 0);
    }

    /** The other end's view of a channel, once that end has seen all that this one has. */
    public static Channel viewOf(Client other, Channel channel) {
        Channel view = other.channel(channel.id()).orElseThrow();
        long version = channel.status().version();
        untilPhase(view, ChannelStatus.Phase.OPEN);
        until("the other end", () -> view.status().version() >= version);
        return view;
    }
}
