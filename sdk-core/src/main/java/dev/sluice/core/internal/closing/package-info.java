/** The cooperative close, the decision to dispute instead, and the end of a channel's record. */
@NullMarked
package dev.sluice.core.internal.closing;

import org.jspecify.annotations.NullMarked;
