package dev.sluice.fabric.devnet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.fabric.chaincode.Main;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chaincode as an operator runs it: a process of its own, in place of the second organisation's service. */
class ChaincodeProgramTest extends OnNetwork {
    /** An app for the service to find on its class path. */
    public static final class Anything implements App<Bytes> {
        @Override
        public String name() {
            return "anything";
        }

        @Override
        public Bytes encode(Bytes data) {
            return data;
        }

        @Override
        public Bytes decode(Bytes bytes) {
            return bytes;
        }

        @Override
        public boolean allows(Position<Bytes> from, Position<Bytes> to, int mover) {
            return true;
        }
    }

    private final List<Process> running = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void bringBackTheNetworksOwnService() {
        running.forEach(Programs::kill);
        chain.sites().forEach(Site::startChaincode);
    }

    @Test
    void itEndorsesAlikeAndAgainAfterBeingKilled() throws Exception {
        Site site = chain.sites().get(1);
        site.stopChaincode();
        Process first = serve(site);
        Deal deal = funded();
        assertThat(Files.readString(folder.resolve("log"))).contains("anything, tictactoe");

        Programs.kill(first);
        serve(site);
        alice.send(deal.finish(3));

        assertThat(bob.gain()).isEqualTo(3);
        assertThat(chain.newToken("GOLD", 2).symbol()).isEqualTo("GOLD");
    }

    @ParameterizedTest
    @CsvSource({
        "CHAINCODE_SERVER_ADDRESS, 127.0.0.1, must be a host and a port",
        "SLUICE_ISSUER_CERT, missing.pem, cannot read the certificate that SLUICE_ISSUER_CERT names"
    })
    void aWrongSettingStopsItWithTheCause(String name, String value, String cause) throws Exception {
        assertThat(start(chain.sites().get(1), Map.of(name, value)).waitFor()).isEqualTo(2);
        assertThat(Files.readString(folder.resolve("log"))).contains(cause);
    }

    private Process serve(Site site) throws IOException {
        Process process = start(site, Map.of());
        await().until(() -> !process.isAlive() || Ports.isOpen(site.chaincodePort));
        assertThat(process.isAlive())
                .as(Files.readString(folder.resolve("log")))
                .isTrue();
        return process;
    }

    private Process start(Site site, Map<String, String> changes) throws IOException {
        Map<String, String> environment = new HashMap<>(Map.of(
                "CHAINCODE_SERVER_ADDRESS", Ports.address(site.chaincodePort),
                "CORE_CHAINCODE_ID_NAME", site.packageId(),
                "SLUICE_ISSUER_MSP_ID", "Org1MSP",
                "SLUICE_ISSUER_CERT",
                        site.folder.resolveSibling("issuer/signcerts/cert.pem").toString(),
                "SLUICE_TLS_CERT", site.folder.resolve("tls.crt").toString(),
                "SLUICE_TLS_KEY", site.folder.resolve("tls.key").toString()));
        environment.putAll(changes);
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        running.add(process);
        return process;
    }
}
