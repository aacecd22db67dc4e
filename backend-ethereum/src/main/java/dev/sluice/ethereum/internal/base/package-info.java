/** What the other packages share: settings, threads, warnings and the stored format. */
@NullMarked
package dev.sluice.ethereum.internal.base;

import org.jspecify.annotations.NullMarked;
