package dev.sluice.fabric.internal.common;

import dev.sluice.error.ChainException;
import java.util.Arrays;
import java.util.Optional;

/** The chaincode's functions, and how it words a refusal. The Fabric page of the manual lists their arguments. */
public final class Functions {
    public static final String SETUP = "setup";
    public static final String CREATE_ASSET = "create-asset";
    public static final String MINT = "mint";
    public static final String TRANSFER = "transfer";
    public static final String BALANCE = "balance";
    public static final String WHOAMI = "whoami";
    public static final String ASSET = "asset";
    public static final String STATUS = "status";
    public static final String READ = "read";
    public static final String CALL = "call";
    public static final String START = "start";

    /** The response status of a refusal. Anything else that is not 200 is a fault of the peer or the service. */
    public static final int REFUSED = 400;
    /** Channels in one {@link #READ}. */
    public static final int MAX_READS = 64;
    /** How far a {@link #START} may lie ahead of an endorser's clock. */
    public static final long MAX_START_LEAD_SECONDS = 120;
    /** The largest gRPC message. The largest call, a settlement with every child, is under 4 MiB. */
    public static final int MAX_MESSAGE_BYTES = 16 << 20;

    private static final String SEPARATOR = ": ";

    private Functions() {}

    /** The response message for a refusal. */
    public static String describe(ChainException refusal) {
        return refusal.reason() + SEPARATOR + refusal.getMessage();
    }

    /** The refusal that {@link #describe} wrote, with the failed step put in front. */
    public static Optional<ChainException> refusal(String step, String message) {
        return Arrays.stream(ChainException.Reason.values())
                .filter(reason -> message.startsWith(reason + SEPARATOR))
                .findFirst()
                .map(reason -> new ChainException(
                        reason, step + message.substring(reason.name().length())));
    }
}
