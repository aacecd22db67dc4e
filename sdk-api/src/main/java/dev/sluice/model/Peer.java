package dev.sluice.model;

import java.util.List;

/**
 * Another party and where to find it.
 *
 * @param account the identity that it must prove
 * @param addresses bus addresses, tried in turn; none for a peer that only dials out
 */
public record Peer(Account account, List<String> addresses) {
    /** Addresses of one peer. */
    public static final int MAX_ADDRESSES = 8;

    /** Checks the sizes. */
    public Peer {
        addresses = List.copyOf(addresses);
        Limits.require(addresses.size() <= MAX_ADDRESSES, "a peer has at most 8 addresses");
        addresses.forEach(address -> Limits.require(
                Bytes.utf8(address).size() <= Limits.MAX_TEXT_BYTES, "an address has at most 256 bytes"));
    }

    /** A peer at addresses such as {@code tcp://127.0.0.1:5751}. */
    public static Peer of(Account account, String... addresses) {
        return new Peer(account, List.of(addresses));
    }
}
