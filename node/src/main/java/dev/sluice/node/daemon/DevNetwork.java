package dev.sluice.node.daemon;

import dev.sluice.apps.TicTacToe;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.config.YamlFiles;
import dev.sluice.node.session.ContactsFile;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.User;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A sim chain and a node with a hub and funded users who all know each other. They have no channels yet. */
public final class DevNetwork implements AutoCloseable {
    /** The hub's alias. */
    public static final String HUB = "hub";

    private static final TicTacToe APP = new TicTacToe();
    private static final String MARKER = ".sluice-dev";
    private static final String ANY_PORT = "127.0.0.1:0";
    private static final String PRIVATE_KEY = "private-key";

    private final Parts parts = new Parts();
    private final Path folder;
    private final DevChain chain;
    private final Daemon daemon;

    /**
     * Writes a node file and a folder for each user, and starts the node on them.
     *
     * @param folder empty, or left by an earlier network, whose files are of no use without its chain
     * @param users the users' aliases, each with keys to add to its session file
     * @param nodeKeys keys to add to the node file, such as {@code wallet}
     * @param noAuth whether perun-node's service is open without a token
     */
    public DevNetwork(Path folder, Map<String, Map<String, ?>> users, Map<String, ?> nodeKeys, boolean noAuth) {
        this.folder = folder;
        try {
            claimFolder();
            chain = Plugins.devChain("sim").start(Settings.of(Map.of()));
            parts.add(chain);
            chain.deployApp(APP, Bytes.EMPTY);
            List<String> aliases = new ArrayList<>(List.of(HUB));
            aliases.addAll(new TreeMap<>(users).keySet());
            Map<String, Object> node = new LinkedHashMap<>();
            node.put("backend", chain.backendName());
            node.put("chain", writeUser(HUB, Map.of("intermediary", Map.of("lend", 100, "deposit", 100))));
            node.put("api", ANY_PORT);
            node.put("responseTimeout", "2m");
            node.put("sessionDir", ".");
            node.put("sessions", aliases);
            node.putAll(nodeKeys);
            users.forEach((alias, keys) -> writeUser(alias, withHub(keys)));
            YamlFiles.write(nodeFile(), node);
            daemon = new Daemon(NodeConfig.read(nodeFile()), Passwords.NONE, noAuth);
            parts.add(daemon);
            // With the real port in it, the file serves to add users to the running node.
            node.put("api", daemon.apiAddress().toString());
            YamlFiles.write(nodeFile(), node);
            aliases.forEach(alias -> introduce(session(alias), aliases));
        } catch (RuntimeException e) {
            parts.close();
            throw e;
        }
    }

    /** The chain. */
    public DevChain chain() {
        return chain;
    }

    /** The node. */
    public Daemon daemon() {
        return daemon;
    }

    /** The session file of a user or of the hub. Its token lies beside it. */
    public Path sessionFile(String alias) {
        return folder.resolve(alias).resolve(SessionConfig.FILE_NAME);
    }

    /** The open session of a user or of the hub. */
    public Session session(String alias) {
        return daemon.sessions().find(User.of(sessionFile(alias))).orElseThrow();
    }

    @Override
    public void close() {
        parts.close();
    }

    private Path nodeFile() {
        return folder.resolve(NodeConfig.FILE_NAME);
    }

    private static Map<String, ?> withHub(Map<String, ?> keys) {
        Map<String, Object> all = new LinkedHashMap<>(Map.of("hub", HUB));
        all.putAll(keys);
        return all;
    }

    /** Returns the chain's settings that are not the user's own. */
    private Map<String, String> writeUser(String alias, Map<String, ?> keys) {
        Map<String, String> shared = new TreeMap<>(chain.newUser(alias).settings());
        Map<String, Object> session = new LinkedHashMap<>();
        session.put("alias", alias);
        session.put("chain", Map.of(PRIVATE_KEY, String.valueOf(shared.remove(PRIVATE_KEY))));
        session.put("listen", ANY_PORT);
        session.put("apps", List.of(APP.name()));
        session.put("challengePeriod", chain.challengePeriod().toSeconds() + "s");
        session.putAll(keys);
        YamlFiles.write(sessionFile(alias), session);
        return shared;
    }

    private void introduce(Session session, List<String> aliases) {
        aliases.stream()
                .filter(alias -> !alias.equals(session.alias()))
                .map(this::session)
                .forEach(other -> session.addContact(
                        other.alias(),
                        other.client().account().toString(),
                        ContactsFile.formatAddresses(other.client().asPeer()),
                        true));
    }

    /** Empties the folder, but only if the marker shows that it is ours and no other network holds it. */
    private void claimFolder() {
        Path marker = folder.resolve(MARKER);
        try {
            Files.createDirectories(folder);
            try (Stream<Path> entries = Files.list(folder)) {
                if (!Files.exists(marker) && entries.findAny().isPresent()) {
                    throw new ConfigException(folder + " holds other files; name a new or empty folder");
                }
            }
            FileChannel lock = FileChannel.open(marker, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            parts.add(lock);
            if (lock.tryLock() == null) {
                throw new OverlappingFileLockException();
            }
            try (Stream<Path> tree = Files.walk(folder)) {
                for (Path old : tree.sorted(Comparator.reverseOrder()).toList()) {
                    if (!old.equals(folder) && !old.equals(marker)) {
                        Files.delete(old);
                    }
                }
            }
        } catch (OverlappingFileLockException e) {
            throw new ConfigException("a development network is running in " + folder + " already", e);
        } catch (IOException e) {
            throw TextFiles.failure("prepare", folder, e);
        }
    }
}
