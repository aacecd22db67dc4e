/** What can go wrong. Bad arguments throw {@link java.lang.IllegalArgumentException}; all else is here. */
@NullMarked
package dev.sluice.error;

import org.jspecify.annotations.NullMarked;
