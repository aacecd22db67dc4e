/** The service that perun-node's clients call. */
@NullMarked
package dev.sluice.node.perun;

import org.jspecify.annotations.NullMarked;
