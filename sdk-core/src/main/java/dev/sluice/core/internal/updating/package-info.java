/** The update protocol: proposals, acceptances, signed refusals, and catching up after a lost connection. */
@NullMarked
package dev.sluice.core.internal.updating;

import org.jspecify.annotations.NullMarked;
