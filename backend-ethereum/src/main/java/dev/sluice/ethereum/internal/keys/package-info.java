/** Key files, phrases, channel keys and proofs of identity. */
@NullMarked
package dev.sluice.ethereum.internal.keys;

import org.jspecify.annotations.NullMarked;
