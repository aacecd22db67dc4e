package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.App;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A session file: one user. What only a backend can read, such as accounts and amounts, is kept as {@link Value}s.
 *
 * @param alias the user's name, for people
 * @param chain the backend and its settings
 * @param key the keystore and its password
 * @param listen the bus address, unless the user only dials out
 * @param contacts the contacts file
 * @param store the store's location, as the SDK takes it
 * @param timing challenge periods and patience
 * @param screenPayments whether incoming money waits for the user's answer
 * @param acceptFreeOffers whether anyone's offer is accepted at once if it needs no deposit of the user's
 * @param hub the alias of the contact that the wallet's channels go through
 * @param towers the aliases of the contacts that watch for this user
 * @param apps the apps that the user's channels may have
 * @param intermediary set if the user is a hub
 * @param watchtower set if the user watches for others
 */
public record SessionConfig(
        String alias,
        ChainConfig chain,
        KeyConfig key,
        Optional<String> listen,
        Path contacts,
        String store,
        Timing timing,
        boolean screenPayments,
        boolean acceptFreeOffers,
        Optional<String> hub,
        List<Value> towers,
        List<App<?>> apps,
        Optional<Intermediary> intermediary,
        Optional<Watchtower> watchtower) {

    /** The name of the session file in a user's folder. */
    public static final String FILE_NAME = "session.yaml";

    private static final String EMBEDDED = "mapdb:";
    private static final int MILLION = 1_000_000;

    /**
     * Periods; the SDK's defaults hold for those that are empty.
     *
     * @param challengePeriod for the channels that this user offers
     * @param fundingTimeout how long deposits may take
     * @param disputeAfter how long a silent peer is waited for
     */
    public record Timing(
            Optional<Duration> challengePeriod, Optional<Duration> fundingTimeout, Optional<Duration> disputeAfter) {}

    /**
     * A hub's terms. Each list has one amount for each currency.
     *
     * @param lend the most that is locked towards one peer
     * @param fees the flat fee for a virtual channel
     * @param feePartsPerMillion the fee on a virtual channel's total
     * @param longestLoan the longest life of a virtual channel
     * @param deposits the most that the hub deposits for one peer
     * @param fundedPeers how many peers it deposits for
     */
    public record Intermediary(
            List<Value> lend,
            List<Value> fees,
            int feePartsPerMillion,
            Optional<Duration> longestLoan,
            List<Value> deposits,
            int fundedPeers) {}

    /**
     * A watchtower's terms.
     *
     * @param anyone whether it serves strangers as well as contacts
     * @param channelsPerClient how many channels it watches for one account
     */
    public record Watchtower(boolean anyone, int channelsPerClient) {}

    /** The session file that a path means: itself, or the one in that folder. */
    public static Path fileIn(Path path) {
        return Files.isDirectory(path) ? path.resolve(FILE_NAME) : path;
    }

    /** Reads and checks the file. */
    public static SessionConfig read(Path file, NodeConfig node) {
        Section root = YamlFiles.readSettings(file);
        Section user = root.get("user").section();
        Path folder = file.toAbsolutePath().normalize().resolve("..").normalize();
        KeyConfig key = new KeyConfig(root, user, folder, node.folder());
        allowOnly(user.get("commType"), "tcp|tcpip", "tcp");
        allowOnly(root.get("idProviderType", "contactsType"), "local|yaml", "local");
        allowOnly(root.get("fundingType"), "local", "local");
        allowOnly(root.get("watcherType"), "local", "local; name watchtowers under \"towers\"");
        SessionConfig config = new SessionConfig(
                either(root.get("alias"), user.get("alias"))
                        .optional(Aliases::check)
                        .orElse("self"),
                node.chain().with(root, folder),
                key,
                either(root.get("listen"), user.get("commAddr")).optional(Endpoint::busAddress),
                root.get("contacts", "idProviderURL", "contactsURL")
                        .path(key.base())
                        .orElse(defaultContacts(file.toAbsolutePath())),
                readStore(root, key.base(), file),
                new Timing(
                        root.get("challengePeriod").duration(),
                        root.get("fundingTimeout").duration(),
                        root.get("disputeAfter").duration()),
                root.get("screenPayments").flag(),
                root.get("acceptFreeOffers").flag(),
                root.get("hub").optional(Aliases::check),
                root.get("towers").list(),
                root.get("apps").list().stream()
                        .<App<?>>map(name -> name.as(Apps::named))
                        .toList(),
                readIntermediary(root.get("intermediary")),
                readWatchtower(root.get("watchtower")));
        user.warnOfOthers("offChainAddr", "offChainWallet", "partAddrs");
        root.warnOfOthers(ChainConfig.WITHOUT_EFFECT);
        return config;
    }

    /** The backend's settings, with the user's keystore and its password. */
    public Map<String, String> backendSettings(Passwords passwords) {
        Map<String, String> settings = new HashMap<>(chain.settings());
        key.keystore().ifPresent(keystore -> {
            settings.put("keystore", keystore.toString());
            settings.put(
                    "password",
                    key.password()
                            .or(() -> passwords.find(alias))
                            .orElseThrow(() -> new ConfigException(keystore + " needs a password: set passwordFile in"
                                    + " the session file, or use --password-file or SLUICE_PASSWORD")));
        });
        return settings;
    }

    /** Whether other machines can reach the store, so that another node may own the session for now. */
    public boolean hasSharedStore() {
        return !store.startsWith(EMBEDDED);
    }

    /** Whether others count on this session being open. */
    public boolean servesOthers() {
        return intermediary.isPresent() || watchtower.isPresent();
    }

    @Override
    public String toString() {
        // A store's location may hold a password.
        return "the session of " + alias;
    }

    /** A setting that has one place in our files and another in perun-node's. */
    static Value either(Value ours, Value theirs) {
        if (ours.isSet() && theirs.isSet()) {
            throw theirs.error("this is already set, as " + ours.name());
        }
        return theirs.isWritten() && !ours.isSet() ? theirs : ours;
    }

    /** Session files that share a folder must not share their contacts. */
    private static Path defaultContacts(Path file) {
        return file.endsWith(FILE_NAME) ? file.resolveSibling("contacts.yaml") : Companions.of(file, ".contacts.yaml");
    }

    private static void allowOnly(Value value, String pattern, String expected) {
        if (value.isSet() && !value.text().toLowerCase(Locale.ROOT).matches(pattern)) {
            throw value.error("the only supported type is " + expected);
        }
    }

    private static String readStore(Section root, Path base, Path file) {
        Value directory = root.get("databaseDir");
        Value store = either(root.get("store"), directory);
        String location = store.optional().orElse(Companions.of(file, ".data").toString());
        if (!directory.isSet() && !location.startsWith(EMBEDDED) && location.matches("[a-z][a-z0-9]+:.*")) {
            return location;
        }
        Path path = store.optional(text -> base.resolve(text.replaceFirst("^" + EMBEDDED, "")))
                .orElse(Path.of(location).toAbsolutePath())
                .normalize();
        if (Files.exists(path.resolve("CURRENT")) && Files.exists(path.resolve("LOCK"))) {
            throw store.error(path + " is a database of perun-node; settle its channels there, and name a new folder");
        }
        return EMBEDDED + path;
    }

    private static Optional<Intermediary> readIntermediary(Value value) {
        if (!value.isWritten()) {
            return Optional.empty();
        }
        Section section = value.section();
        if (section.get("lend").list().isEmpty()) {
            throw section.get("lend").error("a hub must say how much it lends towards one peer");
        }
        Intermediary terms = new Intermediary(
                section.get("lend").list(),
                section.get("fee").list(),
                section.get("feePartsPerMillion").number(0, MILLION),
                section.get("longestLoan").duration(),
                section.get("deposit").list(),
                section.get("fundedPeers").number(100, MILLION));
        section.warnOfOthers();
        return Optional.of(terms);
    }

    private static Optional<Watchtower> readWatchtower(Value value) {
        if (!value.isWritten()) {
            return Optional.empty();
        }
        Section section = value.section();
        Watchtower terms = new Watchtower(
                section.get("anyone").flag(), section.get("channelsPerClient").number(100, MILLION));
        section.warnOfOthers();
        return Optional.of(terms);
    }
}
