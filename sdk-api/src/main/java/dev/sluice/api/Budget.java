package dev.sluice.api;

import dev.sluice.model.Amount;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one app or site may cost. A channel within it reserves this party's deposit against the most to send, and the
 * peer's against the most to receive; when it closes, what changed hands stays counted. It is immutable.
 */
public final class Budget {
    private final String name;
    private final List<Amount> mostToSend;
    private final List<Amount> mostToReceive;
    private final @Nullable Instant end;

    private Budget(String name, List<Amount> mostToSend, List<Amount> mostToReceive, @Nullable Instant end) {
        this.name = name;
        this.mostToSend = mostToSend;
        this.mostToReceive = mostToReceive;
        this.end = end;
    }

    /** A budget that allows nothing yet, for an app or a site's origin. */
    public static Budget named(String name) {
        return new Budget(Texts.name(name, "a budget's name"), List.of(), List.of(), null);
    }

    /** The most that this party can lose of one asset, intermediaries' fees included. */
    public Budget mostToSend(Amount amount) {
        return new Budget(name, Amounts.with(mostToSend, amount), mostToReceive, end);
    }

    /** The most that this party can gain of one asset. */
    public Budget mostToReceive(Amount amount) {
        return new Budget(name, mostToSend, Amounts.with(mostToReceive, amount), end);
    }

    /** Ends the budget at this time, as if it were revoked. */
    public Budget until(Instant time) {
        return new Budget(name, mostToSend, mostToReceive, time);
    }

    /** The name. */
    public String name() {
        return name;
    }

    /** The limits on sending. */
    public List<Amount> mostToSend() {
        return mostToSend;
    }

    /** The limits on receiving. */
    public List<Amount> mostToReceive() {
        return mostToReceive;
    }

    /** When it ends, if ever. */
    public Optional<Instant> expiry() {
        return Optional.ofNullable(end);
    }
}
