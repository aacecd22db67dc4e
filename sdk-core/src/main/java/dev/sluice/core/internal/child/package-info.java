/** Sub-channels and virtual channels: their locks, their certificates, and getting the locked money back. */
@NullMarked
package dev.sluice.core.internal.child;

import org.jspecify.annotations.NullMarked;
