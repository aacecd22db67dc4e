package dev.sluice.node.cli;

import dev.sluice.node.proto.v1.AddContactRequest;
import dev.sluice.node.proto.v1.ContactInfo;
import dev.sluice.node.proto.v1.ContactList;
import dev.sluice.node.proto.v1.ListContactsRequest;
import dev.sluice.node.proto.v1.RemoveContactRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "contacts",
        description = "Lists, adds and removes contacts.",
        subcommands = {ContactsCommand.Add.class, ContactsCommand.Remove.class})
final class ContactsCommand extends ClientCommand {
    @Override
    void run(Connection node) {
        ContactList contacts = ask(node, stub -> stub.listContacts(ListContactsRequest.getDefaultInstance()));
        print(contacts, Display.contacts(contacts));
    }

    @Command(
            name = "add",
            description = "Adds a contact. The peer gets its account and addresses from \"sluice session\".")
    static final class Add extends ClientCommand {
        @Parameters(index = "0", paramLabel = "ALIAS", description = "Your name for the peer.")
        private String alias = "";

        @Parameters(index = "1", paramLabel = "ACCOUNT", description = "The peer's account on the chain.")
        private String account = "";

        @Parameters(
                index = "2..*",
                paramLabel = "HOST:PORT",
                description = "Where it listens: one for each node that may serve it.")
        private List<String> addresses = new ArrayList<>();

        @Option(names = "--replace", description = "Replace the contact with this alias.")
        private boolean replace;

        @Override
        void run(Connection node) {
            AddContactRequest request = AddContactRequest.newBuilder()
                    .setContact(ContactInfo.newBuilder()
                            .setAlias(alias)
                            .setAccount(account)
                            .addAllAddresses(addresses))
                    .setReplace(replace)
                    .build();
            print(ask(node, stub -> stub.addContact(request)), List.of("Added " + alias + "."));
        }
    }

    @Command(name = "remove", description = "Removes a contact. Channels with it stay.")
    static final class Remove extends ClientCommand {
        @Parameters(paramLabel = "ALIAS", description = "The contact's alias.")
        private String alias = "";

        @Override
        void run(Connection node) {
            RemoveContactRequest request =
                    RemoveContactRequest.newBuilder().setAlias(alias).build();
            print(ask(node, stub -> stub.removeContact(request)), List.of("Removed " + alias + "."));
        }
    }
}
