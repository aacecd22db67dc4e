package dev.sluice.model;

/**
 * The hash of a channel's params, chain and adjudicator.
 *
 * @param bytes 32 bytes
 */
public record ChannelId(Bytes bytes) implements Comparable<ChannelId> {
    /** The size of every id, in bytes. */
    public static final int SIZE = 32;

    /** Checks the size. */
    public ChannelId {
        Limits.require(bytes.size() == SIZE, "a channel id has 32 bytes (64 hexadecimal digits)");
    }

    /** Reads what {@link #toString} writes, with or without {@code 0x}. */
    public static ChannelId parse(String hex) {
        return new ChannelId(Bytes.fromHex(hex));
    }

    @Override
    public int compareTo(ChannelId other) {
        return bytes.compareTo(other.bytes);
    }

    @Override
    public String toString() {
        return bytes.toHex();
    }
}
