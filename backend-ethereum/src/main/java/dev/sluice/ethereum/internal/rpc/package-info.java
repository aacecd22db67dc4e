/** JSON-RPC over HTTP, to providers that fail, lag and set limits. */
@NullMarked
package dev.sluice.ethereum.internal.rpc;

import org.jspecify.annotations.NullMarked;
