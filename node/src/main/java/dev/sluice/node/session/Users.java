package dev.sluice.node.session;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.SessionConfig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Who may use the node: the session files that the operator lists, and those in the folder that the operator names. */
public final class Users {
    private static final System.Logger LOG = System.getLogger(Users.class.getName());
    private static final long RESCAN_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int SCAN_DEPTH = 3;

    private final Set<User> listed = new LinkedHashSet<>();
    private final Optional<Path> folder;
    // Keyed by digest, so that the time a look-up takes says nothing about any token.
    private volatile Map<String, User> byDigest = Map.of();
    private long lastScan = System.nanoTime() - RESCAN_NANOS;

    Users(NodeConfig config) {
        folder = config.sessionDir();
        Stream.concat(config.sessions().stream(), config.standby().stream())
                .map(User::of)
                .forEach(listed::add);
        listed.forEach(user -> Companions.ensureToken(user.file()));
    }

    /** The user whose token file holds this token now. Replacing the file revokes the old token at once. */
    public Optional<User> withToken(String token) {
        String digest = digest(token);
        return verified(digest).or(() -> {
            rescan();
            return verified(digest);
        });
    }

    /** The user of a path that a client sent. One that is missing and one outside the folder are refused alike. */
    public User atPath(String path) {
        try {
            Path file = SessionConfig.fileIn(folder.orElse(Path.of("")).resolve(path));
            if (Files.isRegularFile(file) && (isInFolder(file) || listed.contains(User.of(file)))) {
                return User.of(file);
            }
        } catch (InvalidPathException e) {
            LOG.log(System.Logger.Level.DEBUG, "a client sent a malformed path", e);
        }
        throw noSuchFile(path);
    }

    /** The refusal of a path that is not the caller's to open. */
    public static NodeException noSuchFile(String path) {
        return new NodeException(
                NodeException.Kind.INVALID,
                "configFile",
                path,
                NodeException.quote(path) + " is not a session file of this caller in the node's sessionDir");
    }

    /** The users in the folder that have a token, and that the node file does not list. */
    public Set<User> unlisted() {
        Set<User> users = all();
        users.removeAll(listed);
        return users;
    }

    private Set<User> all() {
        Set<User> users = new LinkedHashSet<>(listed);
        folder.ifPresent(start -> {
            try {
                Files.walkFileTree(start.toRealPath(), Set.of(), SCAN_DEPTH, new Collector(users));
            } catch (IOException e) {
                LOG.log(System.Logger.Level.WARNING, "cannot list " + start, e);
            }
        });
        return users;
    }

    private boolean isInFolder(Path file) {
        try {
            return folder.isPresent()
                    && file.toRealPath().startsWith(folder.get().toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    private Optional<User> verified(String digest) {
        return Optional.ofNullable(byDigest.get(digest))
                .filter(user -> digestOf(user).filter(digest::equals).isPresent());
    }

    /** Wrong tokens must not keep the disk busy, so this does nothing more than once a second. */
    private synchronized void rescan() {
        if (System.nanoTime() - lastScan < RESCAN_NANOS) {
            return;
        }
        Map<String, User> found = new HashMap<>();
        Set<String> shared = new HashSet<>();
        for (User user : all()) {
            digestOf(user).filter(digest -> found.put(digest, user) != null).ifPresent(digest -> {
                LOG.log(System.Logger.Level.WARNING, user + " has another user's token, which is refused for both");
                shared.add(digest);
            });
        }
        found.keySet().removeAll(shared);
        byDigest = found;
        lastScan = System.nanoTime();
    }

    private static Optional<String> digestOf(User user) {
        try {
            return Optional.of(digest(Companions.readToken(Companions.of(user.file(), Companions.TOKEN))));
        } catch (ConfigException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
            return Optional.empty();
        }
    }

    /** What to keep, and to look up, in place of a secret. */
    public static String digest(String token) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    private static final class Collector extends SimpleFileVisitor<Path> {
        private final Set<User> users;

        Collector(Set<User> users) {
            this.users = users;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile()
                    && file.toString().matches("(?is).*\\.ya?ml")
                    && Files.exists(Companions.of(file, Companions.TOKEN))) {
                users.add(new User(file));
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) {
            // Stores make and delete files all the time, and one closed folder must not hide the other users.
            return FileVisitResult.CONTINUE;
        }
    }
}
