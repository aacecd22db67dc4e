package dev.sluice.node.session;

import static dev.sluice.node.session.NodeException.quote;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Offer;
import dev.sluice.api.Terms;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.session.NodeException.Kind;
import dev.sluice.spi.App;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** One user while the session is open: a running client, and what the node keeps beside it. Get it from {@link Sessions}. */
public final class Session {
    private static final System.Logger LOG = System.getLogger(Session.class.getName());

    private final String id = Companions.randomHex(32);
    private final User user;
    private final SessionConfig config;
    private final Client client;
    private final Duration shortestChallengePeriod;
    private final Contacts contacts;
    private final Currencies currencies;
    private final Inbox<IncomingOffer> offers = new Inbox<>("proposal");
    private final Inbox<IncomingPayment> payments = new Inbox<>("update");
    private final Set<Runnable> stopActions = ConcurrentHashMap.newKeySet();
    private volatile Predicate<IncomingOffer> diversion = offer -> false;

    Session(User user, SessionConfig config, Client client, Duration shortestChallengePeriod) {
        this.user = user;
        this.config = config;
        this.client = client;
        this.shortestChallengePeriod = shortestChallengePeriod;
        this.contacts = new Contacts(config.contacts(), client::parseAccount);
        this.currencies = new Currencies(
                client.nativeAsset(), client::asset, config.chain().tokens());
        client.channels().stream().map(Channel::peer).distinct().forEach(this::connect);
        client.whenStopped().whenComplete((done, failure) -> stopActions.forEach(this::runStopAction));
    }

    /** A secret that names this opening of the session. */
    public String id() {
        return id;
    }

    /** Whose session it is. */
    public User user() {
        return user;
    }

    /** The user's own name. */
    public String alias() {
        return config.alias();
    }

    /** The session file's content. */
    public SessionConfig config() {
        return config;
    }

    /** The user's client. Close it through {@link Sessions#close}. */
    public Client client() {
        return client;
    }

    /** The user's contacts. */
    public Contacts contacts() {
        return contacts;
    }

    /** The user's currencies. */
    public Currencies currencies() {
        return currencies;
    }

    /** Offers of channels from contacts that no setting has answered. */
    public Inbox<IncomingOffer> offers() {
        return offers;
    }

    /** Peers' requests for payment, and incoming payments if they are screened. */
    public Inbox<IncomingPayment> payments() {
        return payments;
    }

    /** The contact that the setting {@code hub} names, if there is one. */
    public Optional<Contact> hub() {
        return config.hub().flatMap(contacts::find);
    }

    /** The apps that the user's channels may have. */
    public List<App<?>> apps() {
        return config.apps();
    }

    /** The backend's floor for challenge periods. */
    public Duration shortestChallengePeriod() {
        return shortestChallengePeriod;
    }

    /** The offer with the challenge period of the session's settings, if they name one. */
    public Offer withDefaults(Offer offer) {
        return config.timing().challengePeriod().map(offer::challengePeriod).orElse(offer);
    }

    /** Saves a contact. Channels that exist with its account use the new addresses at once. */
    public void addContact(String alias, String account, String addresses, boolean replace) {
        Account added = contacts.add(alias, account, addresses, replace).peer().account();
        if (hasChannelWith(added)) {
            connect(added);
        }
    }

    /** The channel with this id, with an id that starts with these 4 or more digits, or with the contact of this alias. */
    public Channel channel(String name) {
        String digits = name.toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
        if (digits.matches("[0-9a-f]{64}")) {
            return client.channel(ChannelId.parse(digits)).orElseThrow(() -> noChannel(name));
        }
        return only(name, named(name, digits));
    }

    /** Like {@link #channel}, but an alias means the ledger channel, whatever other channels there are with that peer. */
    public Channel ledgerChannel(String name) {
        return contacts.find(name).isEmpty()
                ? channel(name)
                : only(name, named(name, "").and(channel -> channel.terms().kind() == Terms.Kind.LEDGER));
    }

    /** Runs the action when the session stops, for whatever reason, unless the result is run first. */
    public Runnable onStop(Runnable action) {
        stopActions.add(action);
        if (client.whenStopped().isDone()) {
            runStopAction(action);
        }
        return () -> stopActions.remove(action);
    }

    /** Shows each offer to the taker first, which returns true if it will see to the answer. */
    public void divertOffers(Predicate<IncomingOffer> taker) {
        diversion = taker;
    }

    boolean diverts(IncomingOffer offer) {
        return diversion.test(offer);
    }

    boolean hasChannelWith(Account peer) {
        return client.channels().stream().anyMatch(channel -> channel.peer().equals(peer));
    }

    /** A contact's addresses are the user's word on where the peer is, and may list its standby nodes. */
    void connect(Account peer) {
        try {
            contacts.find(peer)
                    .map(Contact::peer)
                    .filter(known -> !known.addresses().isEmpty())
                    .ifPresent(client::connect);
        } catch (IllegalArgumentException e) {
            // One mistyped address must not keep the session from defending its channels.
            LOG.log(
                    System.Logger.Level.WARNING,
                    alias() + ": cannot dial " + contacts.nameOf(peer) + ": " + e.getMessage());
        }
    }

    private Predicate<Channel> named(String name, String digits) {
        Optional<Account> peer =
                contacts.find(name).map(contact -> contact.peer().account());
        return peer.isPresent()
                ? channel -> channel.peer().equals(peer.get())
                : channel -> digits.length() >= 4 && channel.id().toString().startsWith(digits);
    }

    private Channel only(String name, Predicate<Channel> wanted) {
        List<Channel> found = client.channels().stream().filter(wanted).toList();
        if (found.size() > 1) {
            throw new NodeException(
                    Kind.INVALID,
                    "channel",
                    name,
                    quote(name) + " fits " + found.size() + " channels; give the id of one");
        }
        return found.stream().findFirst().orElseThrow(() -> noChannel(name));
    }

    private static NodeException noChannel(String name) {
        return new NodeException(Kind.NOT_FOUND, "channel", name, "no channel fits " + quote(name));
    }

    private void runStopAction(Runnable action) {
        if (stopActions.remove(action)) {
            action.run();
        }
    }
}
