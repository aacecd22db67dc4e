/** Many channels, peers, payments and children. */
@NullMarked
package dev.sluice.benchmarks.scale;

import org.jspecify.annotations.NullMarked;
