package dev.sluice.node.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ConfigFilesTest {
    private static final String CONTRACT = "0x0000000000000000000000000000000000012345";
    private static final String TOKEN = "0x00000000000000000000000000000000000000e1";
    private static final String ACCOUNT = "0x1111111111222222222233333333334444444444";
    private static final String PERUN_NODE = """
            loglevel: warn
            chainurl: ws://127.0.0.1:8545
            chainid: 1337
            adjudicator: %s
            assetETH: 0x00000000000000000000000000000000000000aa
            asseterc20s:
                %s: 0x00000000000000000000000000000000000000bb
            chainconntimeout: 10s
            responsetimeout: 1m30s
            """.formatted(CONTRACT, TOKEN);
    private static final String PERUN_SESSION = """
            user:
              alias: Zoë
              onChainAddr: %s
              onChainWallet:
                keystorePath: keys
                password: "0123 "
              offChainWallet:
                keystorePath: keys
              commAddr: 127.0.0.1:5751
              commType: tcp
            idProviderType: local
            idProviderURL: ./friends.yaml
            databaseDir: ./db
            peerReconnTimeout: 20s
            """.formatted(ACCOUNT);

    @TempDir
    Path root;

    @ParameterizedTest
    @EnumSource
    void perunNodesFilesMeanTheSameHoweverTheyAreSaved(Spellings spelling) throws IOException {
        Path key = write("keys/UTC--2020--" + ACCOUNT.substring(2), "{}");
        write("keys/UTC--2019--" + "9".repeat(40), "{}");
        NodeConfig node = NodeConfig.read(Files.write(root.resolve("node.yaml"), spelling.of(PERUN_NODE)));
        SessionConfig session =
                SessionConfig.read(Files.write(root.resolve("session.yaml"), spelling.of(PERUN_SESSION)), node);

        assertThat(node.logLevel()).isEqualTo(Level.WARNING);
        assertThat(node.api()).hasToString("127.0.0.1:50001");
        assertThat(session.alias()).isEqualTo("Zoë");
        assertThat(session.chain().backend()).isEqualTo("ethereum");
        assertThat(session.chain().responseTimeout()).isEqualTo(Duration.ofSeconds(90));
        assertThat(session.chain().tokens())
                .singleElement()
                .satisfies(token -> assertThat(token.text()).isEqualToIgnoringCase(TOKEN));
        assertThat(session.backendSettings(Passwords.NONE))
                .isEqualTo(Map.of(
                        "rpc-url",
                        "http://127.0.0.1:8545",
                        "chain-id",
                        "1337",
                        "adjudicator",
                        CONTRACT,
                        "keystore",
                        key.toString(),
                        "password",
                        "0123 "));
        assertThat(session.listen()).contains("tcp://127.0.0.1:5751");
        assertThat(session.contacts()).isEqualTo(root.resolve("friends.yaml"));
        assertThat(session.store()).isEqualTo("mapdb:" + root.resolve("db"));
    }

    @Test
    void theOldSpellingsAreReadAndGeneratedPathsStartAtTheNodesFolder() throws IOException {
        write("alice/keystore/key", "{}");
        SessionConfig session =
                SessionConfig.read(write("alice/session.yaml", """
                        user:
                          onchainaddr: %s
                          onchainwallet: {keystorepath: alice/keystore, password: ""}
                        contactstype: yaml
                        contactsurl: alice/contacts.yaml
                        asset: 0x00000000000000000000000000000000000000aa
                        adjudicator: %s
                        databasedir: alice/database
                        """.formatted(ACCOUNT, CONTRACT)), node("version: 1"));

        assertThat(session.contacts()).isEqualTo(root.resolve("alice/contacts.yaml"));
        assertThat(session.store()).isEqualTo("mapdb:" + root.resolve("alice/database"));
        assertThat(session.backendSettings(Passwords.NONE))
                .isEqualTo(Map.of(
                        "adjudicator",
                        CONTRACT,
                        "keystore",
                        root.resolve("alice/keystore/key").toString(),
                        "password",
                        ""));
    }

    @Test
    void sessionFilesInOneFolderShareNeitherStoreNorContacts() throws IOException {
        SessionConfig ann = SessionConfig.read(write("ann.yaml", "alias: ann"), node("version: 1"));
        assertThat(ann.store()).isEqualTo("mapdb:" + root.resolve("ann.data"));
        assertThat(ann.contacts()).isEqualTo(root.resolve("ann.contacts.yaml"));
    }

    @Test
    void aSessionOnAnotherBackendInheritsNoSettingsAndPasswordsHaveAnOrder() throws IOException {
        NodeConfig node = node("chain: {rpc-url: 'http://127.0.0.1:8545'}");
        write("key.json", "{}");
        write("secret", "from a file\r\n");
        String keys = "backend: sim\nkeystore: key.json\n";
        SessionConfig asking = SessionConfig.read(write("a.yaml", keys), node);
        SessionConfig filed = SessionConfig.read(write("b.yaml", keys + "password_file: secret"), node);

        assertThat(asking.backendSettings(alias -> Optional.of("typed")))
                .containsEntry("password", "typed")
                .doesNotContainKey("rpc-url");
        assertThat(filed.backendSettings(alias -> Optional.of("typed"))).containsEntry("password", "from a file");
        assertThatThrownBy(() -> asking.backendSettings(Passwords.NONE)).hasMessageContaining("needs a password");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            api: 0.0.0.0:50001                        | node.yaml:1: api: 0.0.0.0:50001 is not on loopback, so it needs tls
            ~wallet: 127.0.0.1.example:80             | node.yaml:2: wallet: 127.0.0.1.example:80 is not on loopback
            version: 2                                | node.yaml:1: version: this release reads only version 1
            api: 50001                                | node.yaml:1: api: expected host:port
            api:127.0.0.1:1                           | node.yaml:1: the file: expected lines of the form "key: value"
            logLevel: info~backend:sim~api: x         | node.yaml:2: this is not valid YAML
            chain:~\\trpc-url: x                      | node.yaml:2: YAML is indented with spaces
            ~# nothing                                | node.yaml:1: the file: it is empty
            logLevel: info~LOGLEVEL: debug            | node.yaml:2: LOGLEVEL: this is already set, as logLevel
            responseTimeout: 30                       | node.yaml:1: responseTimeout: expected a duration with its unit
            responseTimeout: 1,5m                     | node.yaml:1: responseTimeout: expected a duration
            sessions:~  - gone                        | node.yaml:2: sessions:
            tls:~  certificate: node.yaml             | node.yaml:1: key: a value is missing
            backend: [sim]                            | node.yaml:1: backend: expected a single value
            """)
    void aBadNodeFileIsRefusedWithLineAndCause(String text, String error) {
        assertThatThrownBy(() -> node(text.replace("~", "\n").replace("\\t", "\t")))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(error);
    }

    @Test
    void errorsNeverQuoteAPassword() {
        for (String password :
                new String[] {"\"hunter2", "*hunter2", "[hunter2", "hunter2: x", "!hunter2", "&hunter2", "!!hunter2"}) {
            assertThatThrownBy(() -> session("alias: a\npassword: " + password + "\n")
                            .key()
                            .password())
                    .as(password)
                    .hasMessageContaining("session.yaml:")
                    .message()
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void whatTheNodeCannotHonourIsRefusedNotIgnored() throws IOException {
        assertThatThrownBy(() -> session("watcherType: grpc")).hasMessageContaining("session.yaml:1: watcherType");
        assertThatThrownBy(() -> session("intermediary:\n  fee: 1")).hasMessageContaining("how much it lends");
        assertThatThrownBy(() -> session("apps: java.lang.String"))
                .hasMessageContaining("session.yaml:1: apps: expected");
        write("old/CURRENT", "");
        write("old/LOCK", "");
        assertThatThrownBy(() -> session("databaseDir: old")).hasMessageContaining("is a database of perun-node");
        Files.write(root.resolve("session.yaml"), "\nalias: Zoë\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThatThrownBy(() -> SessionConfig.read(root.resolve("session.yaml"), node("version: 1")))
                .hasMessageContaining("session.yaml:2: this line is not valid UTF-8");
        assertThatThrownBy(() -> session("#".repeat(TextFiles.MAX_BYTES + 1)))
                .hasMessageContaining("larger than 3 MiB");
    }

    @Test
    void deployedSettingsAreAddedWithoutDisturbingTheFile() throws IOException {
        Map<String, String> deployed = Map.of("adjudicator", CONTRACT, "chain-id", "1");
        Path file = write("node.yaml", "# mine\nChain: # too\n\n    chain-id: 1\napi: 127.0.0.1:1");
        assertThat(NodeFileEditor.addChainSettings(file, deployed)).isTrue();
        assertThat(file)
                .hasContent("# mine\nChain: # too\n    adjudicator: '" + CONTRACT
                        + "'\n\n    chain-id: 1\napi: 127.0.0.1:1\n");

        assertThat(NodeFileEditor.addChainSettings(write("node.yaml", "chainURL: ws://localhost:1"), deployed))
                .isTrue();
        assertThat(NodeConfig.read(file).chain().settings())
                .containsAllEntriesOf(deployed)
                .containsKey("rpc-url");

        assertThat(NodeFileEditor.addChainSettings(write("node.yaml", "chain: {rpc-url: x}\n"), deployed))
                .isFalse();
        assertThat(file).hasContent("chain: {rpc-url: x}\n");
    }

    private SessionConfig session(String text) throws IOException {
        return SessionConfig.read(write("session.yaml", text), node("version: 1"));
    }

    private NodeConfig node(String text) throws IOException {
        return NodeConfig.read(write("node.yaml", text));
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }
}
