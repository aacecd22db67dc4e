/** Reads and writes the node's files. */
@NullMarked
package dev.sluice.node.config;

import org.jspecify.annotations.NullMarked;
