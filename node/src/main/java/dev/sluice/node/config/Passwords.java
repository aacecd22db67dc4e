package dev.sluice.node.config;

import java.util.Optional;

/** Supplies the keystore passwords that session files leave out. */
@FunctionalInterface
public interface Passwords {
    /** Supplies none. */
    Passwords NONE = alias -> Optional.empty();

    /** The password of this user's keystore, if there is a way to get it. */
    Optional<String> find(String alias);
}
