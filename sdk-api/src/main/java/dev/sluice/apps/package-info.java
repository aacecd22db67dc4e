/** Apps that ship with Sluice. */
@NullMarked
package dev.sluice.apps;

import org.jspecify.annotations.NullMarked;
