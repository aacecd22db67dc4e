package dev.sluice.tcp;

/**
 * How many connections a bus holds, and for how long an unproved one.
 *
 * @param connections in all, dialled or accepted
 * @param connectionsPerOrigin accepted from one remote address
 * @param handshakes accepted and not yet proved
 * @param handshakesPerOrigin the same, from one remote address
 * @param handshakeSeconds the time that an accepted connection has to prove itself
 * @param exemptsLoopback whether this machine, whose many peers share one address, is free of the caps for an address
 */
record Caps(
        int connections,
        int connectionsPerOrigin,
        int handshakes,
        int handshakesPerOrigin,
        int handshakeSeconds,
        boolean exemptsLoopback) {
    static final Caps STANDARD = new Caps(4096, 256, 256, 16, 10, true);
}
