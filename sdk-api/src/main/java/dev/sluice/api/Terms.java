package dev.sluice.api;

import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a channel's ends agree on, from this party's side. */
public interface Terms {
    /** How a channel is funded. */
    enum Kind {
        /** By deposits on the chain. */
        LEDGER,
        /** Out of a ledger channel between the same two parties. */
        SUB,
        /** Out of ledger channels along a path of intermediaries. */
        VIRTUAL
    }

    /** How the channel is funded. */
    Kind kind();

    /** The assets, in the order that {@link Funds} uses. */
    List<Asset> assets();

    /** What this party puts in at the opening. */
    Amount deposit(Asset asset);

    /** What the peer puts in at the opening. */
    Amount peerDeposit(Asset asset);

    /** What this party pays the intermediaries. Only the opener pays. */
    Amount fee(Asset asset);

    /** How long either end has to answer a dispute. */
    Duration challengePeriod();

    /** For a child channel, this party's ledger channel that funds it, once that is known. */
    Optional<ChannelId> parent();

    /** For a virtual channel, when the intermediaries want their capital back. It closes by itself then. */
    Optional<Instant> loanEnd();

    /** The app's name, for an app channel. */
    Optional<String> app();

    /** The position that this app starts from. Check it before accepting: the opener chose it. */
    <T> Position<T> opening(App<T> app);
}
