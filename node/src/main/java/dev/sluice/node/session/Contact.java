package dev.sluice.node.session;

import dev.sluice.model.Peer;

/**
 * A peer under the user's name for it.
 *
 * @param alias the name
 * @param account the account as the user wrote it
 * @param peer the account and its addresses, for the SDK
 */
public record Contact(String alias, String account, Peer peer) {}
