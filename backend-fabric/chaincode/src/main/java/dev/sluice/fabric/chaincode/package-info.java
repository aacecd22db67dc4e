/** The program that serves the adjudicator to a Fabric peer. */
@NullMarked
package dev.sluice.fabric.chaincode;

import org.jspecify.annotations.NullMarked;
