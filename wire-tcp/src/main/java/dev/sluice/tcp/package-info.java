/** The bus on TCP and Unix sockets. Its addresses, handshake, frames and limits are in {@code docs/transport.md}. */
@NullMarked
package dev.sluice.tcp;

import org.jspecify.annotations.NullMarked;
