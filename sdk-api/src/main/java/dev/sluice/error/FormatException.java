package dev.sluice.error;

/** Bytes from a peer, a store or a chain do not decode. */
public final class FormatException extends SluiceException {
    /** A failure whose message says what was expected. */
    public FormatException(String message) {
        super(message);
    }
}
