package dev.sluice.model;

import java.util.List;

/**
 * A state with the evidence that the chain wants for it.
 *
 * @param state the state
 * @param signatures in member order: both ends' for an ordinary state, every member's for a final one, and none for
 *     the state that already stands on chain
 * @param certificates for an ordinary state, each intermediary's statement that the channel is funded
 */
public record SignedState(State state, List<Bytes> signatures, List<Bytes> certificates) {
    /** Copies the lists. */
    public SignedState {
        signatures = List.copyOf(signatures);
        certificates = List.copyOf(certificates);
    }

    /** A state with no evidence. */
    public static SignedState unsigned(State state) {
        return new SignedState(state, List.of(), List.of());
    }
}
