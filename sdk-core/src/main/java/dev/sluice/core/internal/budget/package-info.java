/** Budgets. A channel reserves its worst case when it is made, so nothing that happens in it can overspend. */
@NullMarked
package dev.sluice.core.internal.budget;

import org.jspecify.annotations.NullMarked;
