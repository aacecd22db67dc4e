package dev.sluice.model;

/**
 * A party as its chain knows it: where payouts go, and the identity that it proves to peers.
 *
 * @param bytes the backend's encoding, such as an Ethereum address
 */
public record Account(Bytes bytes) implements Comparable<Account> {
    /** Checks the size. */
    public Account {
        Limits.id(bytes, "an account");
    }

    @Override
    public int compareTo(Account other) {
        return bytes.compareTo(other.bytes);
    }

    @Override
    public String toString() {
        return bytes.toString();
    }
}
