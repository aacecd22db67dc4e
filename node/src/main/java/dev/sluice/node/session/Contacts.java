package dev.sluice.node.session;

import static dev.sluice.node.session.NodeException.quote;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Peer;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.session.NodeException.Kind;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** One user's contacts. The file is the truth: an edit by hand is seen at the next use, and is never overwritten. */
public final class Contacts {
    private static final System.Logger LOG = System.getLogger(Contacts.class.getName());
    private static final int MAX_CONTACTS = 1000;
    private static final String SUBJECT = "peerID";

    private final Path file;
    private final Function<String, Account> accounts;
    private Map<String, Contact> byAlias = Map.of();
    private Map<Account, Contact> byAccount = Map.of();
    private List<Long> stamp = List.of();

    Contacts(Path file, Function<String, Account> accounts) {
        this.file = file;
        this.accounts = accounts;
        load();
    }

    /** All contacts, by alias. */
    public synchronized List<Contact> list() {
        refresh();
        return List.copyOf(byAlias.values());
    }

    /** The contact with this alias. */
    public synchronized Optional<Contact> find(String alias) {
        refresh();
        return Optional.ofNullable(byAlias.get(Aliases.fold(alias)));
    }

    /** The contact with this account. */
    public synchronized Optional<Contact> find(Account account) {
        refresh();
        return Optional.ofNullable(byAccount.get(account));
    }

    /** The contact with this alias, which must exist. */
    public Contact get(String alias) {
        return find(alias)
                .orElseThrow(
                        () -> new NodeException(Kind.NOT_FOUND, SUBJECT, alias, "no contact is named " + quote(alias)));
    }

    /** The account's alias, or the account itself if it has none. */
    public String nameOf(Account account) {
        return find(account).map(Contact::alias).orElseGet(account::toString);
    }

    /** Forgets a contact. Channels with it stay as they are. */
    public synchronized void remove(String alias) {
        load();
        Map<String, Contact> next = new TreeMap<>(byAlias);
        next.remove(Aliases.fold(get(alias).alias()));
        save(next);
    }

    synchronized Contact add(String aliasText, String accountText, String addresses, boolean replace) {
        String alias = NodeException.reading("peerAlias", aliasText, () -> Aliases.check(aliasText));
        Account account = NodeException.reading("offChainAddress", accountText, () -> accounts.apply(accountText));
        Peer peer = NodeException.reading(
                "commAddress", addresses, () -> new Peer(account, ContactsFile.parseAddresses(addresses)));
        load();
        Contact old = byAlias.get(Aliases.fold(alias));
        if (Aliases.fold(alias).equals(Aliases.SELF)) {
            throw new NodeException(Kind.INVALID, "peerAlias", alias, "the alias \"self\" stands for the user");
        }
        if (old != null && !replace) {
            Kind kind = old.peer().equals(peer) ? Kind.EXISTS : Kind.INVALID;
            throw new NodeException(
                    kind,
                    kind == Kind.EXISTS ? SUBJECT : "peerAlias",
                    alias,
                    "a contact is already named " + quote(alias));
        }
        if (old == null && byAlias.size() >= MAX_CONTACTS) {
            throw new NodeException(Kind.LIMIT, SUBJECT, alias, "a user has at most 1,000 contacts");
        }
        Contact contact = new Contact(alias, accountText, peer);
        Map<String, Contact> next = new TreeMap<>(byAlias);
        next.put(Aliases.fold(alias), contact);
        save(next);
        return contact;
    }

    private void save(Map<String, Contact> next) {
        ContactsFile.write(file, next.values());
        stamp = currentStamp();
        adopt(next);
    }

    /** A file that is being edited must not stop payments, so readers go on with its last good content. */
    private void refresh() {
        if (!stamp.equals(currentStamp())) {
            try {
                load();
            } catch (ConfigException e) {
                LOG.log(System.Logger.Level.WARNING, e.getMessage());
            }
        }
    }

    private void load() {
        stamp = currentStamp();
        adopt(ContactsFile.read(file, accounts));
    }

    private void adopt(Map<String, Contact> contacts) {
        Map<Account, Contact> index = new HashMap<>();
        contacts.values().forEach(contact -> index.putIfAbsent(contact.peer().account(), contact));
        byAlias = contacts;
        byAccount = index;
    }

    private List<Long> currentStamp() {
        File plain = file.toFile();
        return List.of(plain.lastModified(), plain.length());
    }
}
