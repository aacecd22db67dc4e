package dev.sluice.node.session;

import dev.sluice.error.SluiceException;
import java.util.function.Supplier;

/** The node turned a call down before the SDK saw it. Subjects are named as perun-node's clients expect. */
public final class NodeException extends SluiceException {
    /** Why. */
    public enum Kind {
        /** The subject with this value does not exist. */
        NOT_FOUND,
        /** It exists already. */
        EXISTS,
        /** An argument is malformed. */
        INVALID,
        /** The call does not fit the present state. */
        PRECONDITION,
        /** The answer came too late; the value is the expiry in Unix seconds. */
        EXPIRED,
        /** The session is not open on this node. */
        NOT_HERE,
        /** A limit is reached. */
        LIMIT
    }

    private static final int MAX_ECHO = 100;

    private final Kind kind;
    private final String subject;
    private final String value;

    /** A refusal about the subject, such as a channel, with this value, such as its id. */
    public NodeException(Kind kind, String subject, String value, String message) {
        super(message);
        this.kind = kind;
        this.subject = subject;
        this.value = value;
    }

    /** Runs a step that reads an argument, and blames that argument if the step refuses it. */
    public static <T> T reading(String argument, String value, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new NodeException(Kind.INVALID, argument, value, String.valueOf(e.getMessage()));
        }
    }

    /** A caller's text, cut short and in quotes, for a message. */
    public static String quote(String text) {
        return "\"" + (text.length() > MAX_ECHO ? text.substring(0, MAX_ECHO) + "..." : text) + "\"";
    }

    /** Why the call was turned down. */
    public Kind kind() {
        return kind;
    }

    /** The type of resource, or the argument's name. */
    public String subject() {
        return subject;
    }

    /** The resource's id, or the argument's value. */
    public String value() {
        return value;
    }
}
