/** The client of the chaincode. */
@NullMarked
package dev.sluice.fabric.internal.client;

import org.jspecify.annotations.NullMarked;
