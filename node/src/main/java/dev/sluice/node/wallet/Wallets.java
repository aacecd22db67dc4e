package dev.sluice.node.wallet;

import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import dev.sluice.node.session.Users;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The wallet of each open session. */
final class Wallets {
    private final Map<Session, UserWallet> bySession = new ConcurrentHashMap<>();

    Wallets(Sessions sessions) {
        sessions.onOpen(session -> {
            bySession.put(session, new UserWallet(session));
            session.onStop(() -> bySession.remove(session));
        });
    }

    UserWallet of(Session session) {
        UserWallet wallet = bySession.get(session);
        if (wallet == null) {
            throw new Refusal(Reason.UNAVAILABLE, "your session is opening or closing");
        }
        return wallet;
    }

    /** The site that was given this key. A key is worth nothing with another origin. */
    Site site(String key, String origin) {
        String digest = Users.digest(key);
        return bySession.values().stream()
                .filter(wallet -> wallet.keys().has(origin, digest))
                .findFirst()
                .orElseThrow(() -> new Refusal(Reason.NOT_ALLOWED, "the user has not enabled the wallet for this site"))
                .site(origin);
    }
}
