package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.node.config.YamlFiles;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.proto.v1.SessionInfo;
import dev.sluice.postgres.testing.LocalPostgres;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two node processes share alice's store in PostgreSQL, while she and bob pay each other without a pause. */
@Timeout(600)
class TakeOverTest {
    private static final String TOKEN = "0123456789abcdef".repeat(4);
    private static LocalPostgres postgres;

    @TempDir
    Path root;

    @BeforeAll
    static void startPostgres() {
        postgres = LocalPostgres.start();
    }

    @AfterAll
    static void stopPostgres() {
        if (postgres != null) {
            postgres.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"KILL", "STOP"})
    void theStandbyTakesOverAndNoPaymentIsLostOrDoubled(String signal) throws Exception {
        try (DevNetwork network = new DevNetwork(root.resolve("dev"), Map.of("bob", Map.of()), Map.of(), false)) {
            Map<String, String> chain = network.chain().newUser("alice").settings();
            List<String> addresses = List.of(NodeProcess.freeAddress(), NodeProcess.freeAddress());
            try (NodeProcess first = serve("first", "sessions", chain, addresses.get(0), signal);
                    NodeProcess second = serve("second", "standby", chain, addresses.get(1), signal)) {
                Shell bob = Shell.of(network.sessionFile("bob"));
                Shell alice = new Shell(Map.of("SLUICE_TOKEN", TOKEN, "SLUICE_NODE", first.api() + "," + second.api()));
                // On a busy machine the standby can be ready, and out of patience, before the other node is.
                boolean firstOwns = alice.session().getAddresses(0).endsWith(addresses.get(0));
                NodeProcess owner = firstOwns ? first : second;
                NodeProcess standby = firstOwns ? second : first;
                SessionInfo bobs = bob.session();
                alice.ok("contacts", "add", "bob", bobs.getAccount(), bobs.getAddresses(0));
                bob.ok("contacts", "add", "alice", alice.session().getAccount(), addresses.get(0), addresses.get(1));
                String channel = bob.openAcceptedBy(alice, "alice", 500, "--peer-deposit", 500);
                // The other machine has no contact for bob, so it is bob who must find the new owner.
                Payer alicePays = new Payer(alice, channel, "0.001");
                Payer bobPays = new Payer(bob, channel, "0.003");
                try (alicePays;
                        bobPays) {
                    awaitMore(alicePays, bobPays);
                    long struck = System.nanoTime();
                    owner.signal(signal);
                    Shell.patiently().until(() -> standby.log().contains("opened the session of alice"));
                    System.out.println("Taken over "
                            + Duration.ofNanos(System.nanoTime() - struck).toMillis() + " ms after " + signal);
                    awaitMore(alicePays, bobPays);
                    if (signal.equals("STOP")) {
                        owner.signal("CONT");
                        assertThat(alice.run("pay", channel, 100, "--node", owner.api())
                                        .code())
                                .isNotZero();
                        Shell.patiently().until(() -> owner.log().contains("the session of alice stopped"));
                        assertThat(alice.fails(4, "channels", "--node", owner.api()))
                                .contains("not open on this node");
                        awaitMore(alicePays, bobPays);
                    }
                }
                long thousandths = 3L * bobPays.done.get() - alicePays.done.get();
                alice.awaitBalances(channel, split(thousandths));
                bob.awaitBalances(channel, split(-thousandths));

                // The new owner watches the chain too: it follows bob's dispute to its end.
                CompletableFuture<Shell.Result> closing = bob.start("close", channel, "--force");
                Shell.patiently().until(() -> alice.ok("channels", channel).contains("disputed"));
                network.chain().passTime(network.chain().challengePeriod().multipliedBy(2));
                assertThat(closing.join().code()).isZero();
                Shell.patiently().until(() -> alice.channels().isEmpty());
                assertThat(alice.session().getOnChain(0).getAmount()).isEqualTo(decimal(1_000_000 + thousandths));
            }
        }
    }

    private NodeProcess serve(String name, String role, Map<String, String> chain, String listen, String store)
            throws IOException {
        Path folder = root.resolve(name);
        YamlFiles.write(
                folder.resolve("node.yaml"),
                Map.of("backend", "sim", "chain", chain, "api", "127.0.0.1:0", role, List.of("session.yaml")));
        YamlFiles.write(
                folder.resolve("session.yaml"),
                Map.of("alias", "alice", "listen", listen, "store", postgres.location(store)));
        Files.writeString(folder.resolve("session.token"), TOKEN);
        return new NodeProcess(folder);
    }

    private static void awaitMore(Payer... payers) {
        for (Payer payer : payers) {
            int before = payer.done.get();
            Shell.patiently().until(() -> payer.finished.isDone() || payer.done.get() >= before + 5);
            payer.finished.getNow(null);
        }
    }

    private static String split(long gainInThousandths) {
        return decimal(500_000 + gainInThousandths) + "/" + decimal(500_000 - gainInThousandths);
    }

    private static String decimal(long thousandths) {
        return BigDecimal.valueOf(thousandths, 3).stripTrailingZeros().toPlainString();
    }

    /** Pays again and again as a careful script would: it repeats a payment, with its id, until it is reported done. */
    private static final class Payer implements AutoCloseable {
        private static final int MOST_TRIES = 20_000;

        final AtomicInteger done = new AtomicInteger();
        final CompletableFuture<Void> finished;
        private volatile boolean stopping;

        Payer(Shell shell, String channel, String amount) {
            finished = CompletableFuture.runAsync(() -> pay(shell, channel, amount), task -> new Thread(task).start());
        }

        private void pay(Shell shell, String channel, String amount) {
            int failuresInARow = 0;
            for (int tries = 0; tries < MOST_TRIES && (!stopping || failuresInARow > 0); tries++) {
                Shell.Result result = shell.run("pay", channel, amount, "--id", "p" + done.get(), "--timeout", "5s");
                failuresInARow = result.code() == 0 ? 0 : failuresInARow + 1;
                done.addAndGet(result.code() == 0 ? 1 : 0);
                assertThat(failuresInARow).as(result.err()).isLessThan(40);
            }
        }

        @Override
        public void close() {
            stopping = true;
            finished.join();
        }
    }
}
