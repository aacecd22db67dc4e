/** A Fabric network on loopback: real Fabric where its programs are at hand, and otherwise a stand-in. */
@NullMarked
package dev.sluice.fabric.devnet;

import org.jspecify.annotations.NullMarked;
