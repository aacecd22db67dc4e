package dev.sluice.node.wallet;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.session.Users;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The keys that a user has given to sites, one for each browser. The file holds only their digests. */
final class SiteKeys {
    private static final System.Logger LOG = System.getLogger(SiteKeys.class.getName());
    private static final String HEADER = "sluice-sites 1";
    private static final int KEY_BYTES = 32;
    private static final int MAX_SITES = 1000;
    private static final int MAX_KEYS_PER_SITE = 8;

    private final Path file;
    private volatile Map<String, List<String>> digests = Map.of();
    private @Nullable String damage;

    /** A file that cannot be read lets no site in and is left as it is. It must not stop the session's defence. */
    SiteKeys(Path file, Consumer<String> warn) {
        this.file = file;
        try {
            if (Files.exists(file)) {
                digests = parse(TextFiles.read(file).lines().toList());
            }
        } catch (ConfigException e) {
            damage = e.getMessage() + "; mend or delete it, and open the session again";
            LOG.log(System.Logger.Level.WARNING, damage);
            warn.accept(damage);
        }
    }

    Set<String> origins() {
        return digests.keySet();
    }

    boolean has(String origin, String digest) {
        return digests.getOrDefault(origin, List.of()).contains(digest);
    }

    /** A new key, durable when it is returned. The site's oldest goes if it has too many. */
    synchronized String issue(String origin) {
        Refusal.require(
                digests.size() < MAX_SITES || digests.containsKey(origin),
                Reason.LIMIT,
                "a user has at most 1,000 connected sites");
        String key = Companions.randomHex(KEY_BYTES);
        List<String> own = new ArrayList<>(digests.getOrDefault(origin, List.of()));
        own.add(Users.digest(key));
        Map<String, List<String>> next = new TreeMap<>(digests);
        next.put(origin, List.copyOf(own.subList(Math.max(0, own.size() - MAX_KEYS_PER_SITE), own.size())));
        save(next);
        return key;
    }

    synchronized void forget(String origin) {
        Map<String, List<String>> next = new TreeMap<>(digests);
        next.remove(origin);
        save(next);
    }

    private void save(Map<String, List<String>> next) {
        if (damage != null) {
            throw new ConfigException(damage);
        }
        StringBuilder text = new StringBuilder(HEADER).append('\n');
        next.forEach((origin, own) -> text.append(origin + " " + String.join(" ", own) + "\n"));
        TextFiles.write(file, text.toString());
        digests = next;
    }

    private Map<String, List<String>> parse(List<String> lines) {
        if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
            throw new ConfigException(file + ":1: expected \"" + HEADER + "\"");
        }
        Map<String, List<String>> read = new TreeMap<>();
        for (int index = 1; index < lines.size(); index++) {
            if (!lines.get(index).matches("https?://\\S+( [0-9a-f]{64}){1,8}")) {
                throw new ConfigException(file + ":" + (index + 1) + ": expected an origin and its keys' digests");
            }
            List<String> words = List.of(lines.get(index).split(" "));
            read.put(words.get(0), words.subList(1, words.size()));
        }
        return read;
    }
}
