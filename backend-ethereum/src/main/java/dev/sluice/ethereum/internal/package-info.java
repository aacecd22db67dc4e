/** Puts the parts of the Ethereum backend together. */
@NullMarked
package dev.sluice.ethereum.internal;

import org.jspecify.annotations.NullMarked;
