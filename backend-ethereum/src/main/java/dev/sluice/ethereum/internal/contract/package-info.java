/** Everything that must match the Solidity adjudicator byte for byte. Nothing here talks to a chain. */
@NullMarked
package dev.sluice.ethereum.internal.contract;

import org.jspecify.annotations.NullMarked;
