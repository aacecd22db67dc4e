/** The gRPC server, its tokens, and the node's own service. */
@NullMarked
package dev.sluice.node.rpc;

import org.jspecify.annotations.NullMarked;
