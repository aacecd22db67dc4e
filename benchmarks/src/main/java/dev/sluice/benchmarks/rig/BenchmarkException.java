package dev.sluice.benchmarks.rig;

/** A measurement could not be made, or its outcome was wrong. */
public final class BenchmarkException extends RuntimeException {
    public BenchmarkException(String message) {
        super(message);
    }

    public BenchmarkException(String message, Throwable cause) {
        super(message, cause);
    }
}
