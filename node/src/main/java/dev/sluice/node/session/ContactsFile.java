package dev.sluice.node.session;

import dev.sluice.model.Account;
import dev.sluice.model.Peer;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.Section;
import dev.sluice.node.config.Value;
import dev.sluice.node.config.YamlFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The contacts file, in perun-node's format. */
public final class ContactsFile {
    private ContactsFile() {}

    /** Addresses with commas between them, each {@code host:port} or a bus address. */
    public static List<String> parseAddresses(String text) {
        return Stream.of(text.split(","))
                .map(String::strip)
                .filter(address -> !address.isEmpty())
                .map(Endpoint::busAddress)
                .toList();
    }

    /** The opposite of {@link #parseAddresses}. */
    public static String formatAddresses(Peer peer) {
        return String.join(",", peer.addresses()).replace("tcp://", "");
    }

    /** Replaces the file in one step. */
    static void write(Path file, Collection<Contact> contacts) {
        Map<String, Object> content = new LinkedHashMap<>();
        for (Contact contact : contacts) {
            Map<String, String> entry = new LinkedHashMap<>();
            entry.put("alias", contact.alias());
            entry.put("offchain_address", contact.account());
            entry.put("comm_address", formatAddresses(contact.peer()));
            entry.put("comm_type", "tcp");
            content.put(contact.alias(), entry);
        }
        YamlFiles.write(file, content);
    }

    /** The contacts by folded alias; none if there is no file. */
    static Map<String, Contact> read(Path file, Function<String, Account> accounts) {
        Map<String, Contact> contacts = new TreeMap<>();
        if (!Files.exists(file)) {
            return contacts;
        }
        for (Value entry : YamlFiles.read(file).section().values()) {
            String key = Aliases.fold(entry.name());
            // perun-node writes the user into the file as well.
            if (!key.equals(Aliases.SELF) && contacts.put(key, readEntry(entry, accounts)) != null) {
                throw entry.error("this alias is used twice");
            }
        }
        return contacts;
    }

    private static Contact readEntry(Value entry, Function<String, Account> accounts) {
        Section fields = entry.section();
        Value alias = fields.get("alias");
        if (alias.isSet() && !Aliases.fold(alias.text()).equals(Aliases.fold(entry.name()))) {
            throw alias.error("this differs from the name above it, " + entry.name());
        }
        Value type = fields.get("comm_type");
        if (type.isSet() && !type.text().matches("(?i)tcp|tcpip")) {
            throw type.error("the only supported type is tcp");
        }
        Value accountText = fields.get("offchain_address", "account");
        Account account = accountText.as(accounts);
        Value addressList = fields.get("comm_address", "addresses");
        List<String> addresses = new ArrayList<>();
        addressList.list().forEach(item -> addresses.addAll(item.as(ContactsFile::parseAddresses)));
        fields.warnOfOthers();
        try {
            return new Contact(
                    Aliases.check(alias.optional().orElse(entry.name())),
                    accountText.text(),
                    new Peer(account, addresses));
        } catch (IllegalArgumentException e) {
            throw entry.error(String.valueOf(e.getMessage()));
        }
    }
}
