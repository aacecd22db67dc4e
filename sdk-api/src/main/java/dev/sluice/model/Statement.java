package dev.sluice.model;

/** Something that a member signs about one channel. No signature for one statement is valid for another. */
public sealed interface Statement {
    /**
     * "I agree to this state."
     *
     * @param state the state, its stage included
     */
    record Agreement(State state) implements Statement {}

    /**
     * "I force the move that leads to this state."
     *
     * @param state the state after the move
     */
    record Move(State state) implements Statement {}

    /** An intermediary's "both of my locks for this channel are co-signed". */
    record Certificate() implements Statement {}

    /**
     * "Start a dispute."
     *
     * @param version the version to start it with
     */
    record Dispute(long version) implements Statement {}

    /**
     * "Pay me what this version releases."
     *
     * @param version the version of the state
     * @param expiry the last chain time at which this holds
     */
    record Withdrawal(long version, long expiry) implements Statement {}
}
