package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.Sample;
import org.jspecify.annotations.Nullable;

/** One case's figures. {@code goPerun} is null if the peer did not run, and {@code limit} if the case has none. */
public record Result(
        Case of,
        Sample sluice,
        @Nullable Sample goPerun,
        @Nullable Double limit) {
    @Nullable
    Double goPerunRate() {
        return goPerun == null ? null : goPerun.perSecond();
    }
}
