/** Turns the adjudicator's logs into the records of watched channels. */
@NullMarked
package dev.sluice.ethereum.internal.follow;

import org.jspecify.annotations.NullMarked;
