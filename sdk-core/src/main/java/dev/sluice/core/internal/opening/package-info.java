/** From an offer to a funded channel. */
@NullMarked
package dev.sluice.core.internal.opening;

import org.jspecify.annotations.NullMarked;
