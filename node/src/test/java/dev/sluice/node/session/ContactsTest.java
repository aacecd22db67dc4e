package dev.sluice.node.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.node.config.Spellings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ContactsTest {
    private static final String ZOE = "0x0000000000000000000000000000000000001234";
    private static final String BOB = "0x" + "ab".repeat(20);
    private static final String FILE = """
            Zoë:
                alias: Zoë
                offchain_address: %s
                comm_address: 127.0.0.1:5751, [::1]:5752
                comm_type: tcp
            self:
                alias: self
                offchain_address: %s
            """.formatted(ZOE, BOB);

    @TempDir
    Path root;

    @ParameterizedTest
    @EnumSource
    void contactsMeanTheSameHoweverTheFileIsSaved(Spellings spelling) throws IOException {
        Files.write(file(), spelling.of(FILE));
        Contact zoe = new Contact("Zoë", ZOE, Peer.of(account(ZOE), "tcp://127.0.0.1:5751", "tcp://[::1]:5752"));

        assertThat(open().list()).containsExactly(zoe);
        assertThat(open().find("ZOE\u0308")).contains(zoe);
    }

    @Test
    void anyAliasComesBackFromTheFileAsItWasGiven() {
        Contacts contacts = open();
        for (String alias : new String[] {"no", "null", "~", "007", "a: b", "#x", "- y", "*z", "'", "<<", "東京"}) {
            contacts.add(alias, ZOE, "unix:///run/sluice", false);
        }
        assertThat(open().list()).hasSize(11).isEqualTo(contacts.list());
        assertThatThrownBy(() -> contacts.add("a\nb", ZOE, "", false)).hasMessageContaining("printable");
        assertThatThrownBy(() -> contacts.add("SELF", ZOE, "", false)).hasMessageContaining("stands for the user");
    }

    @Test
    void anEditByHandIsKeptAndABrokenFileIsNotOverwritten() throws IOException {
        Contacts contacts = open();
        contacts.add("bob", BOB, "", false);
        Files.writeString(file(), FILE, StandardOpenOption.APPEND);
        contacts.add("carol", BOB, "", false);
        assertThat(open().list()).extracting(Contact::alias).containsExactly("bob", "carol", "Zoë");

        Files.writeString(file(), "dave: [", StandardOpenOption.APPEND);
        assertThat(contacts.find("bob")).isPresent();
        assertThatThrownBy(() -> contacts.remove("bob")).hasMessageContaining("contacts.yaml:");
        assertThat(Files.readString(file())).endsWith("dave: [");
    }

    @Test
    void aReaderNeverSeesAHalfWrittenFile() {
        Contacts contacts = open();
        contacts.add("first", ZOE, "", false);
        CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 50; i++) {
                contacts.add("peer" + i, BOB, "", false);
            }
        });
        while (!writing.isDone()) {
            assertThat(open().find("first")).isPresent();
        }
        writing.join();
        assertThat(root.toFile().list()).containsExactly("contacts.yaml");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bob:~  alias: rob~  account: 0x01         | contacts.yaml:2: alias: this differs
            bob:~  account: 0x01~Bob:~  account: 0x02 | contacts.yaml:3: Bob: this alias is used twice
            bob:~  comm_address: a:1                  | contacts.yaml:1: offchain_address: a value is missing
            bob:~  account: 0x0g                      | contacts.yaml:2: account: expected an even number
            bob:~  account: 0x01~  addresses: a       | contacts.yaml:3: addresses: expected host:port
            bob: 0x01                                 | contacts.yaml:1: bob: expected lines
            """)
    void aBadFileIsRefusedWithLineAndCause(String text, String error) throws IOException {
        Files.writeString(file(), text.replace("~", "\n"));
        assertThatThrownBy(this::open).hasMessageContaining(error);
    }

    private Path file() {
        return root.resolve("contacts.yaml");
    }

    private Contacts open() {
        return new Contacts(file(), ContactsTest::account);
    }

    private static Account account(String text) {
        return new Account(Bytes.fromHex(text));
    }
}
