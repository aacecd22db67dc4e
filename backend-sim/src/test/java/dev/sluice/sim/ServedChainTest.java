package dev.sluice.sim;

import static dev.sluice.sim.Watcher.failsWith;
import static dev.sluice.sim.Watcher.isFunded;
import static dev.sluice.sim.Watcher.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.core.MemoryStore;
import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ServedChainTest {
    private final SimChain chain = new SimChain();

    @AfterEach
    void close() {
        chain.close();
    }

    @Test
    void aBackendReachesTheChainByItsSettingsAndReconnectsAfterALoss() {
        DevChain.User user = chain.newUser("alice");
        try (Watcher alice = Watcher.of(user.settings(), new MemoryStore())) {
            Params params = alice.params();
            ChannelId id = alice.watch(params);
            SimChain.Fault hold = chain.holdTransactions();
            CompletableFuture<Void> deposit = alice.deposit(params);
            until(() -> chain.heldTransactions() == 1);
            try (SimChain.Fault outage = chain.outage()) {
                failsWith(ChainException.Reason.UNAVAILABLE, deposit);
                hold.close();
            }

            until(() -> isFunded(alice.settled.get(id)));
            assertThat(alice.backend.identity().account()).isEqualTo(user.account());
        }
    }

    @Test
    void aBackendStartsDuringAnOutageWithWhatItsStoreKnows() {
        Asset gold = chain.newToken("GOLD", 6);
        Map<String, String> settings =
                without("chain-id", chain.newUser("alice").settings());
        Store store = new MemoryStore();
        try (Watcher alice = Watcher.of(settings, store)) {
            alice.backend.funder().asset(gold.id());
        }
        chain.outage();

        try (Watcher alice = Watcher.of(settings, store)) {
            assertThat(alice.backend.funder().asset(gold.id()).symbol()).isEqualTo("GOLD");
            assertThatThrownBy(() -> alice.backend.funder().balance(gold)).hasMessageContaining("out of reach");
        }
        assertThatThrownBy(() -> Watcher.of(settings, new MemoryStore())).hasMessageContaining("out of reach");
    }

    @Test
    void theStoreOfOneChainIsRefusedOnAnother() {
        Store store = new MemoryStore();
        Watcher.of(chain.newUser("alice").settings(), store).close();

        try (SimChain other = new SimChain()) {
            Map<String, String> settings = other.newUser("alice").settings();
            for (Map<String, String> given : List.of(settings, without("chain-id", settings))) {
                assertThatThrownBy(() -> Watcher.of(given, store))
                        .isInstanceOf(ConfigException.class)
                        .hasMessageContaining("new stores");
            }
        }
    }

    @Test
    void aNewKeystoreGetsStartingFundsOnce(@TempDir Path folder) {
        Path file = folder.resolve("key");
        Account account = Plugins.backend("sim").createKeystore(file, "sésame".toCharArray());
        Map<String, String> settings = new HashMap<>(chain.serve(0));
        settings.putAll(Map.of("keystore", file.toString(), "password", "sésame"));

        try (Watcher first = Watcher.of(settings, new MemoryStore())) {
            first.deposit(first.params()).join();
        }
        Watcher.of(settings, new MemoryStore()).close();

        Asset coin = chain.nativeAsset();
        assertThat(chain.balance(account, coin)).isEqualTo(coin.amount("1000").minus(coin.units(5)));
        assertThatThrownBy(() -> Plugins.backend("sim").createKeystore(file, new char[0]))
                .hasMessageContaining("exists already");
    }

    @ParameterizedTest
    @CsvSource({
        "rpc-url, http://127.0.0.1, must look like",
        "rpc-url, sim://127.0.0.1:99999, must look like",
        "private-key, 12, 64 hexadecimal digits",
        "chain-id, 00, has the id",
        "keystore, absent, '\"password\" is missing'",
        "colour, red, unknown setting"
    })
    void aBadSettingIsNamed(String name, String value, String message) {
        Map<String, String> settings = new HashMap<>(chain.newUser("alice").settings());
        settings.put(name, value);

        assertThatThrownBy(() -> Watcher.of(settings, new MemoryStore()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"7fffffff", "00000000", "00000002ffff", "00000003040000"})
    void aMalformedFrameOrOneBeforeLogInEndsThatConnectionOnly(String hex) throws IOException {
        try (Watcher alice = Watcher.of(chain.newUser("alice").settings(), new MemoryStore());
                Socket socket = new Socket(Server.HOST, port())) {
            socket.getOutputStream().write(Bytes.fromHex(hex).toArray());

            assertThat(socket.getInputStream().read()).isEqualTo(-1);
            alice.deposit(alice.params()).join();
        }
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        Settings settings = Settings.of(Map.of("port", String.valueOf(port())));

        assertThatThrownBy(() -> Plugins.devChain("sim").start(settings))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("port " + port());
    }

    @Test
    void closingLeavesNoThread() {
        Watcher alice = Watcher.of(chain.newUser("alice").settings(), new MemoryStore());
        alice.catchUp(chain);

        alice.close();
        chain.close();

        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("sluice-sim-"));
    }

    private int port() {
        return URI.create(chain.serve(0).get("rpc-url")).getPort();
    }

    private static Map<String, String> without(String name, Map<String, String> settings) {
        Map<String, String> rest = new HashMap<>(settings);
        rest.remove(name);
        return rest;
    }
}
