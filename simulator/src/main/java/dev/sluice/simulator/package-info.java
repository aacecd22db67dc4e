/** Runs real clients on a seeded network, disk, clock and chain, and checks the protocol's guarantees. */
@NullMarked
package dev.sluice.simulator;

import org.jspecify.annotations.NullMarked;
