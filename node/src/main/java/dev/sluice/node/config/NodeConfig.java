package dev.sluice.node.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.Level;

/**
 * A node file.
 *
 * @param folder where the file lies, and relative paths start
 * @param chain what sessions use unless they say otherwise
 * @param api where gRPC is served
 * @param metrics where health checks and metrics are served
 * @param wallet where the wallet page is served
 * @param tls needed to serve anywhere but on loopback
 * @param sessionDir the only folder whose session files a client may open
 * @param sessions session files that open at start
 * @param standby session files of other nodes, to take over when those stop
 * @param logLevel the least that is logged
 * @param logFile where the log goes in place of standard error
 */
public record NodeConfig(
        Path folder,
        ChainConfig chain,
        Endpoint api,
        Optional<Endpoint> metrics,
        Optional<Endpoint> wallet,
        Optional<Tls> tls,
        Optional<Path> sessionDir,
        List<Path> sessions,
        List<Path> standby,
        Level logLevel,
        Optional<Path> logFile) {

    /** The name of the node file in a node's folder. */
    public static final String FILE_NAME = "node.yaml";

    /** perun-node's port, on loopback. */
    public static final Endpoint DEFAULT_API = new Endpoint("127.0.0.1", 50_001);

    /** Reads and checks the file. */
    public static NodeConfig read(Path file) {
        Section root = YamlFiles.readSettings(file);
        Path folder = file.toAbsolutePath().normalize().resolve("..").normalize();
        Optional<Tls> tls = readTls(root.get("tls"), folder);
        NodeConfig config = new NodeConfig(
                folder,
                ChainConfig.DEFAULT.with(root, folder),
                endpoint(root.get("api"), tls).orElse(DEFAULT_API),
                endpoint(root.get("metrics"), tls),
                endpoint(root.get("wallet"), tls),
                tls,
                root.get("sessionDir").isSet()
                        ? Optional.of(existing(root.get("sessionDir"), folder))
                        : Optional.empty(),
                sessionFiles(root.get("sessions"), folder),
                sessionFiles(root.get("standby"), folder),
                root.get("logLevel").optional(NodeConfig::level).orElse(Level.INFO),
                root.get("logFile").path(folder));
        root.warnOfOthers(ChainConfig.WITHOUT_EFFECT);
        return config;
    }

    /** The node file that a path means: itself, or the one in that folder. */
    public static Path fileIn(Path path) {
        return Files.isDirectory(path) ? path.resolve(FILE_NAME) : path;
    }

    /** The same, with the API elsewhere. */
    public NodeConfig withApi(Endpoint other) {
        return new NodeConfig(
                folder, chain, other, metrics, wallet, tls, sessionDir, sessions, standby, logLevel, logFile);
    }

    /** The same, with another folder for clients' session files. */
    public NodeConfig withSessionDir(Path other) {
        return new NodeConfig(
                folder, chain, api, metrics, wallet, tls, Optional.of(other), sessions, standby, logLevel, logFile);
    }

    /** What a client on this machine gives as {@code --node}. */
    public String apiTarget() {
        boolean everywhere = api.host().equals("0.0.0.0") || api.host().equals("::");
        return (tls.isPresent() ? "tls://" : "") + (everywhere ? new Endpoint("localhost", api.port()) : api);
    }

    private static Optional<Tls> readTls(Value value, Path folder) {
        if (!value.isSet()) {
            return Optional.empty();
        }
        Section section = value.section();
        Tls tls = new Tls(existing(section.get("certificate"), folder), existing(section.get("key"), folder));
        section.warnOfOthers();
        return Optional.of(tls);
    }

    private static Optional<Endpoint> endpoint(Value value, Optional<Tls> tls) {
        Optional<Endpoint> endpoint = value.optional(Endpoint::parse);
        if (tls.isEmpty() && endpoint.isPresent() && !endpoint.get().isLoopback()) {
            throw value.error(endpoint.get() + " is not on loopback, so it needs tls.certificate and tls.key");
        }
        return endpoint;
    }

    private static List<Path> sessionFiles(Value list, Path folder) {
        return list.list().stream()
                .map(item -> SessionConfig.fileIn(existing(item, folder)))
                .toList();
    }

    private static Path existing(Value value, Path folder) {
        Path path = value.as(folder::resolve).normalize();
        if (!Files.exists(path)) {
            throw value.error(path + " does not exist");
        }
        return path;
    }

    private static Level level(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "trace", "debug" -> Level.FINE;
            case "info" -> Level.INFO;
            case "warn", "warning" -> Level.WARNING;
            case "error", "fatal", "panic" -> Level.SEVERE;
            default -> throw new IllegalArgumentException("expected debug, info, warn or error");
        };
    }
}
