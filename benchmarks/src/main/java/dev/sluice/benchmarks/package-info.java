/** The command line of the benchmarks. */
@NullMarked
package dev.sluice.benchmarks;

import org.jspecify.annotations.NullMarked;
