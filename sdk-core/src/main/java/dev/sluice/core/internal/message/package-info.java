/** The messages between clients, and their encoding. */
@NullMarked
package dev.sluice.core.internal.message;

import org.jspecify.annotations.NullMarked;
