/** Runs the protocols, one input at a time, with no threads, clock or I/O of its own. */
@NullMarked
package dev.sluice.core.internal.engine;

import org.jspecify.annotations.NullMarked;
