/** The node's entry point. Its promises are the command line, the files and the gRPC services, not these classes. */
@NullMarked
package dev.sluice.node;

import org.jspecify.annotations.NullMarked;
