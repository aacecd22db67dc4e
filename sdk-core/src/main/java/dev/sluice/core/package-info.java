/** Where a program starts: {@link dev.sluice.core.Sluice#client}. */
@NullMarked
package dev.sluice.core;

import org.jspecify.annotations.NullMarked;
