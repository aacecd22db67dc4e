package dev.sluice.node.wallet;

import dev.sluice.model.Account;
import dev.sluice.model.Peer;
import dev.sluice.node.config.Endpoint;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Where one site may make the node connect to. */
final class Dialling {
    private static final String TCP = "tcp://";
    private static final int MAX_ADDRESSES = 2;
    private static final int MAX_PEERS = 64;
    private static final int UNIQUE_LOCAL_MASK = 0xFE;
    private static final int UNIQUE_LOCAL = 0xFC;

    private final boolean siteIsLocal;
    private final Set<Account> dialled = new HashSet<>();

    Dialling(boolean siteIsLocal) {
        this.siteIsLocal = siteIsLocal;
    }

    /** Refuses addresses that the site may not name. */
    Peer check(Account account, List<String> addresses) {
        Refusal.require(addresses.size() <= MAX_ADDRESSES, Reason.INVALID, "a peer has at most 2 addresses");
        for (String address : addresses) {
            Refusal.require(address.startsWith(TCP), Reason.INVALID, "a peer's address is tcp://host:port");
            String host = Endpoint.parse(address.substring(TCP.length())).host();
            Refusal.require(
                    siteIsLocal || isPublic(host),
                    Reason.INVALID,
                    "a peer's address must be a public one, unless the site is on this machine");
        }
        count(account);
        return new Peer(account, addresses);
    }

    /** The client goes on trying every peer that it has been told of. */
    private synchronized void count(Account account) {
        Refusal.require(
                dialled.size() < MAX_PEERS || dialled.contains(account),
                Reason.LIMIT,
                "a site names at most 64 peers while the session is open");
        dialled.add(account);
    }

    private static boolean isPublic(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host)).noneMatch(Dialling::isPrivate);
        } catch (UnknownHostException e) {
            return false;
        }
    }

    private static boolean isPrivate(InetAddress address) {
        return address.isAnyLocalAddress()
                || address.isLoopbackAddress()
                || address.isLinkLocalAddress()
                || address.isSiteLocalAddress()
                || address.isMulticastAddress()
                || (address instanceof Inet6Address && (address.getAddress()[0] & UNIQUE_LOCAL_MASK) == UNIQUE_LOCAL);
    }
}
