/** The backend for Hyperledger Fabric. */
@NullMarked
package dev.sluice.fabric;

import org.jspecify.annotations.NullMarked;
