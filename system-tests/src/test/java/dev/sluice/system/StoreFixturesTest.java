package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.Payment;
import dev.sluice.chain.Evidence;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.Sluice;
import dev.sluice.core.internal.step.Batch;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.postgres.testing.LocalPostgres;
import dev.sluice.sim.SimChain;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user stored in format 1 must open, whole, in every later release. Never edit the fixtures. */
class StoreFixturesTest {
    private static final Path FIXTURE = Path.of("src/test/resources/store-v1");

    @Test
    void aMapDbStoreOfFormatOneOpensWhole(@TempDir Path copy) throws IOException {
        try (Stream<Path> files = Files.list(FIXTURE.resolve("mapdb"))) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        expectEverything("mapdb:" + copy);
    }

    @Test
    void aPostgresStoreOfFormatOneOpensWhole() throws Exception {
        try (LocalPostgres postgres = LocalPostgres.start();
                Connection connection = postgres.connect("postgres");
                var statement = connection.createStatement()) {
            statement.execute(Files.readString(Path.of("../persistence-postgres/src/test/resources/schema-1.sql")));
            statement.execute(Files.readString(FIXTURE.resolve("postgres.sql")));
            expectEverything(postgres.location("client"));
        }
    }

    private static void expectEverything(String location) throws IOException {
        Properties facts = new Properties();
        try (Reader reader = Files.newBufferedReader(FIXTURE.resolve("facts.properties"))) {
            facts.load(reader);
        }
        Map<String, String> settings = Map.of(
                "rpc-url",
                addressOfAChainThatIsGone(),
                "chain-id",
                facts.getProperty("chain-id"),
                "private-key",
                facts.getProperty("private-key"));
        try (Client client = Sluice.client()
                .backend("sim", settings)
                .store(location)
                .bus(new MemoryNetwork().newBus())
                .app(Town.GAME)
                .start()) {
            Function<String, Channel> channel = name ->
                    client.channel(ChannelId.parse(facts.getProperty(name))).orElseThrow();
            Asset coin = client.nativeAsset();

            assertThat(client.channels()).hasSize(5);
            assertThat(Stream.of("ledger", "game", "virtual", "closed", "disputed", "pending")
                            .map(channel)
                            .map(Channel::status)
                            .map(status ->
                                    status.phase() + " " + status.balance(coin).units() + "+"
                                            + status.peerBalance(coin).units() + "+"
                                            + status.locked(coin).units()))
                    .containsExactly(
                            "OPEN 428+498+74",
                            "OPEN 10+10+0",
                            "OPEN 30+20+0",
                            "CLOSED 3+2+0",
                            "CLOSING 27+3+0",
                            "OPEN 101+95+4");
            assertThat(channel.apply("game").position(Town.GAME).data().cells())
                    .containsExactly(0, 0, 0, 0, 1, 0, 0, 0, 0);
            assertThat(channel.apply("virtual").terms().parent())
                    .contains(channel.apply("ledger").id());
            assertThat(client.budgets().find("café").orElseThrow().spent(coin)).isEqualTo(coin.units(21));
            assertThat(Town.done(channel.apply("ledger")
                                    .pay(Payment.of(coin.units(7)).id("invoice 1")))
                            .version())
                    .isEqualTo(2);
            Town.refused(
                    RefusedException.Reason.INVALID,
                    channel.apply("pending").pay(Payment.of(coin.units(8)).id("invoice 2")));
        }
        expectEnforceable(
                location,
                Backends.open(context -> Plugins.backend("sim")
                        .open(Backends.replacing(
                                BackendFactory.Context.class, context, "settings", none -> Settings.of(settings)))));
    }

    private static void expectEnforceable(String location, Backend backend) {
        int colon = location.indexOf(':');
        try (backend;
                Store store = Plugins.store(location.substring(0, colon)).open(location.substring(colon + 1))) {
            Batch stored = new Shelf(store, false).load();

            assertThat(stored.guards).isNotEmpty();
            assertThat(stored.channels.values()).hasSize(6).allSatisfy(channel -> {
                assertThat(backend.scheme().channelId(channel.params)).isEqualTo(channel.id);
                assertThat(backend.wallet().channelKey(channel.keySeed).publicKey())
                        .isEqualTo(channel.params.key(channel.member));
                if (channel.isEnd()) {
                    Evidence.requireCoSigned(backend.scheme(), channel.id, channel.params, channel.signed);
                }
            });
        }
    }

    private static String addressOfAChainThatIsGone() {
        try (SimChain chain = new SimChain()) {
            return chain.serve(0).get("rpc-url");
        }
    }
}
