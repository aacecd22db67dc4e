/** Puts sessions and servers together into a running node. */
@NullMarked
package dev.sluice.node.daemon;

import org.jspecify.annotations.NullMarked;
