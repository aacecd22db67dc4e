package dev.sluice.node.cli;

import com.google.common.util.concurrent.ListenableFuture;
import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.ListChannelsRequest;
import dev.sluice.node.proto.v1.NodeGrpc.NodeFutureStub;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that calls a node as one of its users. */
abstract class ClientCommand extends BaseCommand {
    static final String CHANNEL_HELP = "The channel's id, its first digits, or the peer's alias.";
    static final String AMOUNT_HELP = "Such as 0.25, or 20:USDC for another currency.";

    private static final long ONE_NODE_SECONDS = 30;
    private static final long EACH_NODE_SECONDS = 2;
    private static final Duration TAKE_OVER = Duration.ofSeconds(20);
    private static final long POLL_MILLIS = 250;
    private static final long PROGRESS_MILLIS = 1000;

    @Option(
            names = {"-u", "--user"},
            paramLabel = "USER",
            description = "The user's folder or session file. Default: $SLUICE_USER, or this folder.")
    private @Nullable Path user;

    @Option(
            names = "--node",
            paramLabel = "HOST:PORT",
            description =
                    "The node, or several with commas between them. Default: $SLUICE_NODE, or the one that served the user last.")
    private @Nullable String nodes;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "The user's token. Default: the one in the user's folder; with no user given, $SLUICE_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--ca",
            paramLabel = "FILE",
            description = "A PEM certificate to trust for TLS. Default: $SLUICE_CA, or the JDK's authorities.")
    private @Nullable Path authority;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "Stop waiting after this long, such as 30s. The node goes on with what it began.")
    private @Nullable Duration timeout;

    private final List<Connection> connections = new ArrayList<>();
    private long started;

    abstract void run(Connection node);

    /** Whether to look for the node on which the session is open. If not, the first node is used. */
    boolean needsSession() {
        return true;
    }

    @Override
    final void run() {
        started = System.nanoTime();
        Optional<Path> chosen =
                Optional.ofNullable(user).or(() -> environment("SLUICE_USER").map(Path::of));
        Path sessionFile = SessionConfig.fileIn(chosen.orElse(Path.of("")));
        String token = token(sessionFile);
        Optional<Path> trusted =
                Optional.ofNullable(authority).or(() -> environment("SLUICE_CA").map(Path::of));
        try {
            for (String target : targets(sessionFile).split(",", -1)) {
                connections.add(new Connection(target.strip(), token, trusted));
            }
            run(needsSession() ? findOwner() : connections.get(0));
        } finally {
            connections.forEach(Connection::close);
        }
    }

    /** Makes a call that moves no money. */
    <T> T ask(Connection node, Function<NodeFutureStub, ListenableFuture<T>> call) {
        return await(node, call.apply(stub(node)), false, () -> {});
    }

    /** Makes a call that moves money, and meanwhile reports what the channels of this name are waiting for. */
    <T> T act(Connection node, String name, Function<NodeFutureStub, ListenableFuture<T>> call) {
        Set<String> said = new HashSet<>();
        return await(node, call.apply(stub(node)), true, () -> {
            List<String> waits = peek(node).stream()
                    .filter(channel -> channel.getId().startsWith(name)
                            || Aliases.fold(channel.getPeer()).equals(Aliases.fold(name)))
                    .filter(channel -> !channel.getWaitingFor().isEmpty())
                    .map(channel -> "Waiting for " + Display.waiting(channel))
                    .toList();
            (waits.isEmpty() && said.isEmpty() ? List.of("Waiting for an answer") : waits)
                    .stream().filter(said::add).forEach(this::progress);
        });
    }

    /** How long {@code --timeout} still allows, if it is given. */
    Optional<Duration> timeLeft() {
        return Optional.ofNullable(timeout).map(limit -> limit.minusNanos(System.nanoTime() - started));
    }

    static void pause() {
        try {
            Thread.sleep(POLL_MILLIS);
        } catch (InterruptedException e) {
            throw interrupted(false);
        }
    }

    private NodeFutureStub stub(Connection node) {
        return timeLeft()
                .map(left -> node.futures().withDeadlineAfter(left.toMillis(), TimeUnit.MILLISECONDS))
                .orElseGet(node::futures);
    }

    private static <T> T await(Connection node, Future<T> call, boolean movesMoney, Runnable meanwhile) {
        while (true) {
            try {
                return call.get(PROGRESS_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                meanwhile.run();
            } catch (ExecutionException e) {
                throw Failure.ofCall(e, node.target(), movesMoney);
            } catch (InterruptedException e) {
                throw interrupted(movesMoney);
            }
        }
    }

    /** Progress is only a comfort: if the node has gone, the call that is being waited for will say so. */
    private static List<ChannelInfo> peek(Connection node) {
        try {
            ChannelList list = node.blocking()
                    .withDeadlineAfter(PROGRESS_MILLIS, TimeUnit.MILLISECONDS)
                    .listChannels(ListChannelsRequest.getDefaultInstance());
            return list.getChannelsList();
        } catch (io.grpc.StatusRuntimeException e) {
            return List.of();
        }
    }

    /** Among several nodes, one may be about to take the session over, so they are asked until that can have happened. */
    private Connection findOwner() {
        boolean several = connections.size() > 1;
        while (true) {
            List<String> reasons = new ArrayList<>();
            for (Connection node : connections) {
                try {
                    long patience = several ? EACH_NODE_SECONDS : ONE_NODE_SECONDS;
                    node.checkSession(Math.min(
                            patience,
                            timeLeft().map(left -> left.toSeconds() + 1).orElse(patience)));
                    return node;
                } catch (Failure e) {
                    if (!several || e.exit() != Failure.Exit.UNAVAILABLE) {
                        throw e;
                    }
                    reasons.add(e.getMessage());
                }
            }
            if (timeLeft()
                    .orElse(TAKE_OVER.minusNanos(System.nanoTime() - started))
                    .isNegative()) {
                throw new Failure(
                        Failure.Exit.UNAVAILABLE, "no node has the session open: " + String.join("; ", reasons));
            }
            pause();
        }
    }

    private String token(Path sessionFile) {
        Optional<String> fromEnvironment =
                environment("SLUICE_TOKEN").filter(unused -> tokenFile == null && user == null);
        if (fromEnvironment.isPresent()) {
            return Companions.checkToken(fromEnvironment.get().strip(), "SLUICE_TOKEN");
        }
        Path file = tokenFile != null ? tokenFile : Companions.of(sessionFile, Companions.TOKEN);
        if (!Files.exists(file)) {
            throw new ConfigException(
                    "there is no token at " + file + "; name the user's folder with --user or SLUICE_USER");
        }
        return Companions.readToken(file);
    }

    private String targets(Path sessionFile) {
        return Optional.ofNullable(nodes)
                .or(() -> environment("SLUICE_NODE"))
                .or(() -> Optional.of(Companions.addressFile(sessionFile))
                        .filter(Files::exists)
                        .map(TextFiles::firstLine))
                .orElse(NodeConfig.DEFAULT_API.toString());
    }

    private static Failure interrupted(boolean movesMoney) {
        Thread.currentThread().interrupt();
        return new Failure(movesMoney ? Failure.Exit.IN_DOUBT : Failure.Exit.FAULT, "interrupted");
    }
}
