package dev.sluice.node.wallet;

import dev.sluice.node.config.Companions;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import dev.sluice.node.session.User;
import dev.sluice.node.session.Users;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who is signed in. A browser trades the user's token for a key that works nowhere but here, and keeps only that. */
final class Logins {
    record SignedIn(String key, @Nullable String next) {}

    private record Login(User user, String token, Instant end) {}

    private record Link(String token, String next) {}

    private static final Duration LIFE = Duration.ofHours(12);
    private static final int MAX_PER_USER = 16;
    private static final int KEY_BYTES = 32;

    private final Sessions sessions;
    private final Map<String, Login> logins = new LinkedHashMap<>();
    private final Map<String, Link> links = new LinkedHashMap<>();

    Logins(Sessions sessions) {
        this.sessions = sessions;
    }

    synchronized String newLink(String token, String next) {
        String code = Companions.randomHex(KEY_BYTES);
        links.put(Users.digest(code), new Link(token, next));
        return code;
    }

    SignedIn signIn(Fields request) {
        Link link = request.has("link") ? takeLink(request.text("link")) : null;
        String token = link == null ? request.text("token").strip() : link.token();
        User user = sessions.users()
                .withToken(token)
                .orElseThrow(() -> new Refusal(Reason.NOT_ALLOWED, "no user has this token"));
        return new SignedIn(add(new Login(user, token, Instant.now().plus(LIFE))), link == null ? null : link.next());
    }

    /** The token is checked each time, so that replacing it signs every browser out. */
    Session session(String key) {
        Login login = find(key);
        if (login == null
                || Instant.now().isAfter(login.end())
                || sessions.users()
                        .withToken(login.token())
                        .filter(login.user()::equals)
                        .isEmpty()) {
            throw new Refusal(Reason.NOT_ALLOWED, "sign in first");
        }
        return sessions.find(login.user())
                .orElseThrow(() -> new Refusal(Reason.UNAVAILABLE, "your session is not open on this node"));
    }

    synchronized void signOut(String key) {
        logins.remove(Users.digest(key));
    }

    private synchronized @Nullable Login find(String key) {
        return logins.get(Users.digest(key));
    }

    private synchronized Link takeLink(String code) {
        Link link = links.remove(Users.digest(code));
        if (link == null) {
            throw new Refusal(Reason.NOT_ALLOWED, "this link has been used; sign in with your token");
        }
        return link;
    }

    private synchronized String add(Login login) {
        logins.values().removeIf(old -> Instant.now().isAfter(old.end()));
        List<String> own = logins.entrySet().stream()
                .filter(entry -> entry.getValue().user().equals(login.user()))
                .map(Map.Entry::getKey)
                .toList();
        if (own.size() >= MAX_PER_USER) {
            logins.remove(own.get(0));
        }
        String key = Companions.randomHex(KEY_BYTES);
        logins.put(Users.digest(key), login);
        return key;
    }
}
