/** The four throughput cases, beside go-perun and the machine's limit. */
@NullMarked
package dev.sluice.benchmarks.throughput;

import org.jspecify.annotations.NullMarked;
