package dev.sluice.examples.support;

/** An example did not end as it should have. */
public final class ExampleFailure extends RuntimeException {
    /** A failure that the message explains in full. */
    public ExampleFailure(String message) {
        super(message);
    }
}
