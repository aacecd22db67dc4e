/** One step of the protocols: what it may read, and how it states changes and effects without performing them. */
@NullMarked
package dev.sluice.core.internal.step;

import org.jspecify.annotations.NullMarked;
