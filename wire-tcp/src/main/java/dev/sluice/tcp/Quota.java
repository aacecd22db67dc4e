package dev.sluice.tcp;

import dev.sluice.model.Account;
import dev.sluice.spi.Bus;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Bounds the memory that messages in one direction hold, for each account and in all. Busy accounts stop at half of
 * the total; the next quarter is for an account's first message, and the last for accounts that hold very little. So
 * floods, even from many accounts, leave room for a peer that behaves.
 */
final class Quota {
    static final int TOTAL_BYTES = 32 << 20;
    private static final int LITTLE_BYTES = 8 << 10;

    private final int overheadBytes;
    private final long peerBytes;
    private final Runnable onRoom;
    private final Map<Account, Share> shares = new HashMap<>();
    private long used;
    private boolean refusedForTotal;

    private static final class Share {
        long used;
        boolean refused;
    }

    /**
     * @param largestMessages how many of the largest messages an account may hold; at least 2
     * @param overheadBytes what a message counts beyond its size, which bounds the number of small ones
     * @param onRoom runs, on any thread, when it is worth asking again after a refusal
     */
    Quota(int largestMessages, int overheadBytes, Runnable onRoom) {
        this.overheadBytes = overheadBytes;
        this.peerBytes = (long) largestMessages * (Bus.MAX_MESSAGE_BYTES + overheadBytes);
        this.onRoom = onRoom;
    }

    synchronized boolean take(Account peer, int messageBytes) {
        long cost = (long) messageBytes + overheadBytes;
        Share share = shares.get(peer);
        if (share != null && share.used + cost > peerBytes) {
            share.refused = true;
            return false;
        }
        if (used + cost > ceiling(share == null ? 0 : share.used, cost)) {
            refusedForTotal = true;
            return false;
        }
        shares.computeIfAbsent(peer, account -> new Share()).used += cost;
        used += cost;
        return true;
    }

    /** Gives back what {@link #take} granted for this many messages of this size in all. */
    void release(Account peer, int messages, long messageBytes) {
        if (messages > 0 && subtract(peer, messageBytes + (long) messages * overheadBytes)) {
            onRoom.run();
        }
    }

    /** Whether busy accounts have used up their part, or nearly. */
    synchronized boolean isScarce() {
        return used + Bus.MAX_MESSAGE_BYTES + overheadBytes > TOTAL_BYTES / 2;
    }

    private static long ceiling(long held, long cost) {
        if (held + cost <= LITTLE_BYTES) {
            return TOTAL_BYTES;
        }
        return held == 0 ? TOTAL_BYTES / 4 * 3 : TOTAL_BYTES / 2;
    }

    private synchronized boolean subtract(Account peer, long cost) {
        Share share = Objects.requireNonNull(shares.get(peer));
        share.used -= cost;
        used -= cost;
        if (share.used == 0) {
            shares.remove(peer);
        }
        boolean room = refusedForTotal;
        refusedForTotal = false;
        // Waiting for half of the share saves a wake-up for every message of a flood.
        if (share.refused && share.used <= peerBytes / 2) {
            share.refused = false;
            room = true;
        }
        return room;
    }
}
