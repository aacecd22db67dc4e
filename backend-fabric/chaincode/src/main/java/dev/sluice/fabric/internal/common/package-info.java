/** The formats that the chaincode and its client share. Nothing here needs the shim. */
@NullMarked
package dev.sluice.fabric.internal.common;

import org.jspecify.annotations.NullMarked;
