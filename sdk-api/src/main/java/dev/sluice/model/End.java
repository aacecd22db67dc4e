package dev.sluice.model;

/**
 * One of the two parties of a channel.
 *
 * @param key its public signing key, made for this channel; it controls no funds
 * @param account where its money goes, whoever sends the transaction
 */
public record End(Bytes key, Account account) {
    /** Checks the size. */
    public End {
        Limits.id(key, "a key");
    }
}
