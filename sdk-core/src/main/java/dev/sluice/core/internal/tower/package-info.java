/** Watchtowers: a client's side, which hands over its evidence, and the tower's, which refutes with it. */
@NullMarked
package dev.sluice.core.internal.tower;

import org.jspecify.annotations.NullMarked;
