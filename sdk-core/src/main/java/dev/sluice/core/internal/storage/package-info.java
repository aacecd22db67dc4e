/** How records are laid out in a store. */
@NullMarked
package dev.sluice.core.internal.storage;

import org.jspecify.annotations.NullMarked;
