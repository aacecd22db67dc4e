/** The engine's connection to the world: threads, the clock, the store, the bus and the chain. */
@NullMarked
package dev.sluice.core.internal.shell;

import org.jspecify.annotations.NullMarked;
