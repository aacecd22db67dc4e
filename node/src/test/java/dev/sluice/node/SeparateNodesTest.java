package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.node.proto.v1.SessionInfo;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three node processes on one chain, used through the command line alone. */
@Timeout(600)
class SeparateNodesTest {
    @TempDir
    Path root;

    private final List<NodeProcess> nodes = new ArrayList<>();

    @AfterEach
    void killNodes() {
        nodes.forEach(NodeProcess::close);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "ethereum"})
    void paymentsSurviveAKillAndSettleWithTheRightBalances(String backend) throws Exception {
        try (DevChain chain = Plugins.devChain(backend).start(Settings.of(Map.of()))) {
            Map<String, String> settings = new TreeMap<>(chain.newUser("unused").settings());
            settings.keySet().retainAll(List.of("rpc-url"));
            Shell hub = init("hub", backend, settings);
            if (backend.equals("ethereum")) {
                hub.ok("deploy", root.resolve("hub"))
                        .lines()
                        .skip(1)
                        .map(line -> line.strip().split(": "))
                        .forEach(setting -> settings.put(setting[0], setting[1]));
                assertThat(hub.fails(2, "deploy", root.resolve("hub"))).contains("names an adjudicator already");
            }
            Files.writeString(
                    root.resolve("hub/session.yaml"),
                    "intermediary:\n  lend: 5\n  deposit: 5\n  fee: 0.01\n",
                    StandardOpenOption.APPEND);
            serve("hub");
            Shell alice = init("alice", backend, settings);
            NodeProcess aliceNode = serve("alice");
            Shell bob = init("bob", backend, settings);
            serve("bob");
            nodes.forEach(NodeProcess::api);
            BigDecimal start = onChain(alice);
            BigDecimal hubStart = onChain(hub);
            if (backend.equals("ethereum")) {
                refusesAWrongChecksum(alice, root.resolve("alice/contacts.yaml"));
            }
            introduce(alice, bob, hub);
            introduce(bob, alice, hub);

            String direct = alice.openAcceptedBy(bob, "bob", 2, "--peer-deposit", 1);
            alice.ok("pay", "bob", "0.5", "--id", "rent");
            bob.ok("pay", "alice", "0.125");

            aliceNode.close();
            assertThat(alice.fails(4, "channels")).contains("no answer from the node");
            aliceNode = serve("alice");
            aliceNode.api();
            assertThat(alice.balances("bob")).isEqualTo("1.625/1.375");
            alice.ok("pay", "bob", "0.5", "--id", "rent");
            bob.ok("pay", "alice", "0.125");
            alice.awaitBalances("bob", "1.75/1.25");

            alice.ok("open", "hub", 3);
            bob.ok("open", "hub", 0, "--peer-deposit", 3);
            String virtual = alice.openAcceptedBy(bob, "bob", 2, "--via", "hub", "--max-fee", "0.01");
            alice.ok("pay", virtual, "1.5");
            bob.ok("pay", virtual, "0.5");
            alice.ok("close", virtual);
            alice.awaitBalances("hub", "1.99/1.01");
            bob.awaitBalances("hub", "1/2");

            bob.ok("close", direct);
            alice.ok("close", "hub");
            bob.ok("close", "hub");
            for (Shell user : List.of(alice, bob, hub)) {
                Shell.patiently().until(() -> user.channels().isEmpty());
            }
            Offset<BigDecimal> gas = Offset.offset(new BigDecimal(backend.equals("sim") ? "0" : "0.004"));
            assertThat(onChain(alice).subtract(start)).isCloseTo(new BigDecimal("-1.26"), gas);
            assertThat(onChain(bob).subtract(start)).isCloseTo(new BigDecimal("1.25"), gas);
            assertThat(onChain(hub).subtract(hubStart)).isCloseTo(new BigDecimal("0.01"), gas);
            assertThat(aliceNode.stop()).isZero();
            assertThat(aliceNode.log()).doesNotContain(NodeProcess.PASSWORD, "SEVERE");
        }
    }

    private Shell init(String name, String backend, Map<String, String> settings) throws Exception {
        Shell shell = Shell.of(root.resolve(name)).with("SLUICE_PASSWORD", NodeProcess.PASSWORD);
        List<Object> args = new ArrayList<>(List.of("init", root.resolve(name), "--backend", backend));
        args.addAll(List.of("--api", "127.0.0.1:0", "--listen", NodeProcess.freeAddress()));
        settings.forEach((key, value) -> args.add("--set=" + key + "=" + value));
        String account =
                shell.ok(args.toArray()).lines().findFirst().orElseThrow().replace("Account: ", "");
        if (backend.equals("ethereum")) {
            String call = """
                    {"jsonrpc":"2.0","id":1,"method":"anvil_setBalance","params":["%s","0x56bc75e2d63100000"]}""";
            HttpRequest request = HttpRequest.newBuilder(URI.create(settings.get("rpc-url")))
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(call.formatted(account)))
                    .version(HttpClient.Version.HTTP_1_1)
                    .build();
            assertThat(HttpClient.newHttpClient()
                            .send(request, HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("result");
        }
        return shell;
    }

    private NodeProcess serve(String name) throws IOException {
        NodeProcess node = new NodeProcess(root.resolve(name));
        nodes.add(node);
        return node;
    }

    private static void refusesAWrongChecksum(Shell user, Path contacts) throws IOException {
        // The first example of EIP-55, with one letter in the other case.
        String mistyped = "0x5aaeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
        assertThat(user.fails(2, "contacts", "add", "eve", mistyped)).contains("checksum");
        Files.writeString(contacts, "eve:\n  offchain_address: " + mistyped + "\n");
        assertThat(user.fails(2, "contacts", "remove", "eve")).contains("contacts.yaml:2", "checksum");
        Files.delete(contacts);
    }

    private static void introduce(Shell user, Shell... others) {
        for (Shell other : others) {
            SessionInfo info = other.session();
            user.ok("contacts", "add", info.getAlias(), info.getAccount(), info.getAddresses(0));
        }
    }

    private static BigDecimal onChain(Shell user) {
        return new BigDecimal(user.session().getOnChain(0).getAmount());
    }
}
