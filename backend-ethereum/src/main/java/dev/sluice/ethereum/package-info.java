/** The backend for Ethereum and the chains that are compatible with it. */
@NullMarked
package dev.sluice.ethereum;

import org.jspecify.annotations.NullMarked;
