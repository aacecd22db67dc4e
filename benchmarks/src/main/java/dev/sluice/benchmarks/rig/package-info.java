/** Real clients on an in-process chain, and the load that they are put under. */
@NullMarked
package dev.sluice.benchmarks.rig;

import org.jspecify.annotations.NullMarked;
