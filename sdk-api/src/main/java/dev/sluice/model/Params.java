package dev.sluice.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What never changes in a channel. Every member's key is fresh, so no two channels have the same params.
 *
 * <p>Members are numbered: 0 and 1 are the ends, and 2 onwards are the intermediaries, from end 0 towards end 1.
 *
 * @param kind whether the chain or other channels fund it
 * @param ends the opener, then its peer
 * @param intermediaries the public signing keys of a virtual channel's intermediaries
 * @param assets asset ids, without repeats
 * @param opening the opening balances
 * @param app the backend's id of the app, or empty for a payment channel
 * @param appData the app's opening data
 * @param challengeSeconds how long a registered state can be replaced
 * @param loanEnd the chain time until which intermediaries lend their capital, or 0 if there are none
 */
public record Params(
        Kind kind,
        List<End> ends,
        List<Bytes> intermediaries,
        List<Bytes> assets,
        Funds opening,
        Bytes app,
        Bytes appData,
        long challengeSeconds,
        long loanEnd) {

    /** Where a channel's money lies. */
    public enum Kind {
        /** In deposits on the chain. */
        LEDGER,
        /** In locks of ledger channels. */
        CHILD
    }

    /** Refuses params that no adjudicator accepts. */
    public Params {
        ends = List.copyOf(ends);
        intermediaries = List.copyOf(intermediaries);
        assets = List.copyOf(assets);
        Limits.require(ends.size() == 2, "a channel has two ends");
        Limits.require(!ends.get(0).account().equals(ends.get(1).account()), "both ends have the same account");
        Limits.require(intermediaries.size() <= Limits.MAX_INTERMEDIARIES, "a channel has at most 16 intermediaries");
        Limits.require(kind == Kind.CHILD || intermediaries.isEmpty(), "a ledger channel has no intermediaries");
        intermediaries.forEach(key -> Limits.id(key, "a key"));
        Set<Bytes> keys = new HashSet<>(intermediaries);
        ends.forEach(end -> keys.add(end.key()));
        Limits.require(keys.size() == intermediaries.size() + 2, "two members have the same key");
        assets.forEach(asset -> Limits.id(asset, "an asset id"));
        Limits.require(new HashSet<>(assets).size() == assets.size(), "an asset is listed twice");
        Limits.require(opening.assets() == assets.size(), "the opening balances do not match the assets");
        for (int asset = 0; asset < assets.size(); asset++) {
            Limits.amount(opening.total(asset));
        }
        Limits.require(app.size() <= Limits.MAX_ID_BYTES, "an app id has at most 128 bytes");
        Limits.require(appData.size() <= Limits.MAX_APP_DATA_BYTES, "app data has at most 4096 bytes");
        Limits.require(!app.isEmpty() || appData.isEmpty(), "a channel without an app has no app data");
        Limits.require(
                challengeSeconds >= 1 && challengeSeconds <= Limits.MAX_CHALLENGE_SECONDS,
                "a challenge period is 1 to 2^32 - 1 seconds");
        Limits.require(loanEnd >= 0 && loanEnd <= Limits.MAX_TIME, "the end of the loan is out of range");
        Limits.require(
                (loanEnd == 0) == intermediaries.isEmpty(),
                "a channel has a loan if, and only if, it has intermediaries");
    }

    /** The number of members: ends and intermediaries. */
    public int members() {
        return 2 + intermediaries.size();
    }

    /** A member's public signing key. */
    public Bytes key(int member) {
        return member < 2 ? ends.get(member).key() : intermediaries.get(member - 2);
    }

    /** Whether an app governs the channel. */
    public boolean hasApp() {
        return !app.isEmpty();
    }

    /** Version 0. It needs no signatures, because the channel's id vouches for it. */
    public State openingState() {
        return new State(0, State.Stage.OPEN, opening, Locks.NONE, appData, opening, Funds.zero(assets.size()));
    }
}
