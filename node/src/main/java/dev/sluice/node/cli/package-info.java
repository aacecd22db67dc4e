/** The command line. */
@NullMarked
package dev.sluice.node.cli;

import org.jspecify.annotations.NullMarked;
