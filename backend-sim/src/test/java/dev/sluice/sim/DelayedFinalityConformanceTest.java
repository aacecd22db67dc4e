package dev.sluice.sim;

import dev.sluice.conformance.BackendConformance;
import dev.sluice.spi.DevChain;
import java.time.Duration;

/** The whole suite again, with a final view that lags behind the latest one, as on a public chain. */
class DelayedFinalityConformanceTest extends BackendConformance {
    @Override
    protected DevChain startChain() {
        SimChain chain = new SimChain();
        chain.setFinalityDepth(3);
        chain.mineEvery(Duration.ofMillis(15));
        return chain;
    }
}
