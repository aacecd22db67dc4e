/** Immutable values: who is in a channel, what it holds, and what its members sign. */
@NullMarked
package dev.sluice.model;

import org.jspecify.annotations.NullMarked;
