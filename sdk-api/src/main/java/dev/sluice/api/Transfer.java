package dev.sluice.api;

import dev.sluice.model.Amount;
import java.util.List;

/** Money that moves in one step, from this party's side. */
public interface Transfer {
    /** The channel that it moves in. */
    Channel channel();

    /** What this party pays: one amount for each asset that it pays. */
    List<Amount> sent();

    /** What this party gets. */
    List<Amount> received();

    /** What it is for, or empty. If the peer wrote it, treat it as untrusted text. */
    String reference();

    /** The version of the state that carries it. Several payments may share one. */
    long version();
}
