/** Gets transactions into blocks: nonces, fees, replacement and restarts. */
@NullMarked
package dev.sluice.ethereum.internal.send;

import org.jspecify.annotations.NullMarked;
