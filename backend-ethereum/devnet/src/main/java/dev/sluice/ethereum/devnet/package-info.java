/** A development chain on anvil, for tests and examples. */
@NullMarked
package dev.sluice.ethereum.devnet;

import org.jspecify.annotations.NullMarked;
