package dev.sluice.fabric.devnet;

import static dev.sluice.error.ChainException.Reason.BAD_ASSET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.core.MemoryStore;
import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.model.Asset;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opening the backend by its name and settings alone. */
class OpeningTest extends OnNetwork {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "peer | grpcs://127.0.0.1:1 | \"peer\" must be a host and a port",
                "peer | 127.0.0.1 | \"peer\" must be a host and a port",
                "tls-ca | missing.pem | \"tls-ca\" must name a file of certificates",
                "tls-name | another.test | does not fit the settings \"tls-ca\" and \"tls-name\"",
                "msp | missing | \"msp\" must name an MSP folder",
                "msp-id | Org9MSP | as this member",
                "channel | elsewhere | on the channel \"elsewhere\"",
                "chaincode | absent | cannot use the chaincode \"absent\"",
                "poll-interval | 3s | at most an eighth",
                "timeout | 0s | more than zero",
                "rpc-url | x | unknown setting \"rpc-url\""
            })
    void aWrongSettingIsNamed(String name, String value, String complaint) {
        assertThatThrownBy(() -> open(new MemoryStore(), Map.of(name, value)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void aPeerWhoseCertificateIsFromAnotherAuthorityIsNotTrusted() {
        Map<String, String> otherCa =
                Map.of("tls-ca", chain.sites().get(1).tlsCa().toString());

        assertThatThrownBy(() -> open(new MemoryStore(), otherCa))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("\"tls-ca\"");
    }

    @Test
    void aCertificateThatTheOrganisationDidNotIssueIsTurnedAway(@TempDir Path folder) {
        new Authority("Org1MSP").enrol(folder, "user0", "client");

        assertThatThrownBy(() -> open(new MemoryStore(), Map.of("msp", folder.toString(), "msp-id", "Org1MSP")))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("access denied");
    }

    @Test
    void aStoreFromAnotherNetworkWithTheSameNamesIsRefused() {
        Store store = new MemoryStore();
        Deployment other = new Deployment(Network.CHANNEL, Network.CHAINCODE, "other", chain.nativeAsset());
        store.write(List.of(new Store.Change("deployment", Formats.encode(other, Deployment::write))));

        assertThatThrownBy(() -> open(store, Map.of()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("another deployment");
    }

    @Test
    void anAssetIsFoundByItsNameOrItsId() {
        Asset token = chain.newToken("FAB", 2);
        Funder funder = open(new MemoryStore(), Map.of()).funder();

        assertThat(funder.asset("FAB")).isEqualTo(chain.nativeAsset()).isNotEqualTo(token);
        assertThat(funder.asset("token-1").decimals()).isEqualTo(2);
        assertThat(funder.asset(token.id().toString())).isEqualTo(token);
        assertRefused(BAD_ASSET, () -> funder.asset("silver"));
    }

    private Backend open(Store store, Map<String, String> changes) {
        Map<String, String> settings = new HashMap<>(alice.user.settings());
        settings.putAll(changes);
        return untilTheEnd(
                Plugins.backend("fabric").open(new DevUser.Given(Settings.of(settings), store, Optional.empty())));
    }
}
