/** A chain for tests that runs inside the JVM: {@link dev.sluice.sim.SimChain}. */
@NullMarked
package dev.sluice.sim;

import org.jspecify.annotations.NullMarked;
