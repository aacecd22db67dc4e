package dev.sluice.node.cli;

import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.daemon.Daemon;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.wallet.WalletServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that run a node until the process is told to stop. */
final class RunCommands {
    private static final String NO_AUTH =
            "Serve pb.Payment_API without tokens, for perun-node's clients. Loopback only.";

    private RunCommands() {}

    @Command(name = "serve", description = "Runs a node.")
    static final class Serve extends KeyCommand {
        @Parameters(
                arity = "0..1",
                paramLabel = "NODE",
                description = "The node file, or its folder. Default: this folder.")
        private Path node = Path.of("");

        @Option(
                names = "--api",
                paramLabel = "HOST:PORT",
                description = "Serve gRPC here, whatever the node file says.")
        private @Nullable Endpoint api;

        @Option(
                names = "--session-dir",
                paramLabel = "FOLDER",
                description = "The folder whose session files clients may open.")
        private @Nullable Path sessionDir;

        @Option(names = "--no-auth", description = NO_AUTH)
        private boolean noAuth;

        @Override
        void run() {
            NodeConfig config = NodeConfig.read(NodeConfig.fileIn(node));
            config = api == null ? config : config.withApi(api);
            config = sessionDir == null ? config : config.withSessionDir(sessionDir.toAbsolutePath());
            Logs.configure(config);
            // Once the node runs, a prompt would make a client wait for somebody at the node's terminal.
            AtomicBoolean starting = new AtomicBoolean(true);
            Daemon daemon = new Daemon(config, alias -> starting.get() ? password(alias) : givenPassword(), noAuth);
            starting.set(false);
            Map<String, String> result = new LinkedHashMap<>();
            result.put("api", config.withApi(daemon.apiAddress()).apiTarget());
            List<String> lines = new ArrayList<>();
            daemon.statusUrl().ifPresent(url -> {
                result.put("metrics", url);
                lines.add("Health checks and metrics are at " + url + ".");
            });
            daemon.wallet().map(WalletServer::url).ifPresent(url -> {
                result.put("wallet", url);
                lines.add("The wallet is at " + url + ".");
            });
            if (!daemon.isHealthy()) {
                lines.add("Not every session is open yet. The node keeps trying, and its log says why.");
            }
            lines.add("Ready: the API is at " + result.get("api") + ".");
            runUntilStopped(daemon::close, () -> printFields(result, lines));
        }
    }

    @Command(
            name = "dev",
            description = "Runs a sim chain, a hub and two funded users, alice and bob, to try things with.")
    static final class Dev extends BaseCommand {
        @Parameters(
                arity = "0..1",
                paramLabel = "FOLDER",
                description = "For the users' files; each run starts it afresh. Default: ${DEFAULT-VALUE}.")
        private Path folder = Path.of("sluice-dev");

        @Option(
                names = "--api",
                paramLabel = "HOST:PORT",
                description = "Serve gRPC here. Default: a free port on loopback.")
        private @Nullable Endpoint api;

        @Option(names = "--no-auth", description = NO_AUTH)
        private boolean noAuth;

        @Override
        void run() {
            DevNetwork network = new DevNetwork(
                    folder,
                    Map.of("alice", Map.of(), "bob", Map.of()),
                    api == null ? Map.of() : Map.of("api", api.toString()),
                    noAuth);
            String address = network.daemon().apiAddress().toString();
            runUntilStopped(
                    network::close,
                    () -> printFields(
                            Map.of("api", address, "folder", folder.toString()),
                            List.of(
                                    "alice, bob and hub have play money on a sim chain, and know each other. In another terminal:",
                                    "  sluice open -u " + folder.resolve("alice") + " hub 10",
                                    "  sluice pay -u " + folder.resolve("alice") + " hub 0.25",
                                    "Ready: the API is at " + address + ". Ctrl-C ends it all.")));
        }
    }

    private static void runUntilStopped(Runnable stop, Runnable announce) {
        Runtime runtime = Runtime.getRuntime();
        runtime.addShutdownHook(new Thread(
                () -> {
                    stop.run();
                    // The JVM would report the signal as a failure, which service managers act on.
                    runtime.halt(Failure.Exit.DONE.code());
                },
                "sluice-node-shutdown"));
        announce.run();
        new CompletableFuture<Void>().join();
    }
}
