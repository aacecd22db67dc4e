package dev.sluice.node.session;

import dev.sluice.model.Asset;
import dev.sluice.node.session.NodeException.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Currencies that were registered through the API. One user's choice of what a symbol means never binds another. */
final class Registrations {
    private static final int MAX_PER_USER = 128;

    private final Map<Optional<User>, List<Asset>> tokens = new HashMap<>();

    /** Registers for one user, or for all if none is named, and tells those of their sessions that are open. */
    synchronized void add(Optional<User> user, Asset token, List<Session> open) {
        List<Asset> known = tokens.computeIfAbsent(user, unused -> new ArrayList<>());
        if (known.stream().anyMatch(other -> other.symbol().equalsIgnoreCase(token.symbol()))
                || open.stream().anyMatch(session -> session.currencies().knows(token.symbol()))) {
            throw Currencies.taken(token);
        }
        if (known.size() >= MAX_PER_USER) {
            throw new NodeException(Kind.LIMIT, "currency", token.symbol(), "at most 128 currencies can be registered");
        }
        known.add(token);
        open.forEach(session -> session.currencies().register(token));
    }

    synchronized void applyTo(Session session, boolean includeShared) {
        List<Asset> wanted = new ArrayList<>(tokens.getOrDefault(Optional.of(session.user()), List.of()));
        if (includeShared) {
            wanted.addAll(tokens.getOrDefault(Optional.<User>empty(), List.of()));
        }
        for (Asset token : wanted) {
            if (!session.currencies().knows(token.symbol())) {
                session.currencies().register(token);
            }
        }
    }
}
