/** The embedded store: a checksummed journal, with MapDB checkpoints behind it. */
@NullMarked
package dev.sluice.mapdb;

import org.jspecify.annotations.NullMarked;
