package dev.sluice.node.cli;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;
import dev.sluice.node.rpc.Failures;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.LinkedHashMap;
import java.util.Map;

/** Why a command failed, and its exit code. */
final class Failure extends RuntimeException {
    enum Exit {
        DONE("Done."),
        FAULT("An unexpected fault."),
        BAD_INPUT("An argument or a file is wrong."),
        REFUSED("Refused. No money has moved."),
        UNAVAILABLE("The node, the session, its store or the chain cannot be reached."),
        IN_DOUBT("In doubt: it may still take effect."),
        BAD_TOKEN("The node does not know the token.");

        private final String meaning;

        Exit(String meaning) {
            this.meaning = meaning;
        }

        /** Scripts rely on these numbers, so new codes go at the end. */
        int code() {
            return ordinal();
        }

        static Map<String, String> meanings() {
            Map<String, String> meanings = new LinkedHashMap<>();
            for (Exit exit : values()) {
                meanings.put(Integer.toString(exit.code()), exit.meaning);
            }
            return meanings;
        }
    }

    private final Exit exit;

    Failure(Exit exit, String message) {
        super(message);
        this.exit = exit;
    }

    /** A failure in this process. */
    static Failure of(RuntimeException failure) {
        if (failure instanceof Failure known) {
            return known;
        }
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof ConfigException || failure instanceof IllegalArgumentException) {
            return new Failure(Exit.BAD_INPUT, message);
        }
        if (failure instanceof StoreException
                || (failure instanceof ChainException chain && chain.reason() == ChainException.Reason.UNAVAILABLE)) {
            return new Failure(Exit.UNAVAILABLE, message);
        }
        return failure instanceof SluiceException
                ? new Failure(Exit.REFUSED, message)
                : new Failure(Exit.FAULT, Failures.describe(failure));
    }

    /** A failed call. One that moves money is in doubt unless the node has said that it is not. */
    static Failure ofCall(Throwable failure, String node, boolean movesMoney) {
        Status status = Status.fromThrowable(failure);
        Metadata trailers = Status.trailersFromThrowable(failure);
        String outcome = trailers == null ? null : trailers.get(Failures.OUTCOME);
        String message = outcome != null ? String.valueOf(status.getDescription()) : noAnswer(status, node);
        if (movesMoney && !Failures.NONE.equals(outcome)) {
            return new Failure(Exit.IN_DOUBT, message);
        }
        return new Failure(
                switch (status.getCode()) {
                    case INVALID_ARGUMENT, NOT_FOUND, ALREADY_EXISTS -> Exit.BAD_INPUT;
                    case FAILED_PRECONDITION, RESOURCE_EXHAUSTED -> Exit.REFUSED;
                    case UNAVAILABLE, DEADLINE_EXCEEDED -> Exit.UNAVAILABLE;
                    case UNAUTHENTICATED -> Exit.BAD_TOKEN;
                    default -> outcome == null ? Exit.UNAVAILABLE : Exit.FAULT;
                },
                message);
    }

    Exit exit() {
        return exit;
    }

    private static String noAnswer(Status status, String node) {
        if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
            return "the node at " + node + " did not answer in time";
        }
        Throwable cause = status.getCause();
        while (cause != null && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return "no answer from the node at " + node + ": "
                + (cause != null && cause.getMessage() != null ? cause.getMessage() : status.getDescription());
    }
}
