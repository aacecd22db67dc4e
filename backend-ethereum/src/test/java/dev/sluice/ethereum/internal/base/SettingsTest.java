package dev.sluice.ethereum.internal.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    @ParameterizedTest
    @CsvSource({
        "1, finalized, PT1H",
        "8453, finalized, PT2H",
        "999999, finalized, PT2H",
        "31337, , PT10S",
        "1337, , PT10S"
    })
    void onlyADevelopmentChainTakesBlocksAsFinalAtOnce(long chainId, String tag, Duration shortestPeriod) {
        Tuning tuning = Tuning.of(Settings.of(Map.of()), chainId);

        assertThat(tuning.finalTag()).isEqualTo(tag);
        assertThat(tuning.shortestPeriod()).isEqualTo(shortestPeriod);
    }

    @Test
    void aDeeperFinalityNeedsALongerChallengePeriod() {
        assertThat(Tuning.of(Settings.of(Map.of("finality", "300")), 1).shortestPeriod())
                .isEqualTo(Duration.ofHours(4));
    }

    @ParameterizedTest
    @CsvSource({
        "finality, latest",
        "finality, -1",
        "max-fee-gwei, 0",
        "max-fee-gwei, 1e3",
        "poll-interval, 3s",
        "poll-interval, 0ms",
        "rpc-timeout, 1h",
        "first-block, -1"
    })
    void aBadSettingIsNamed(String name, String value) {
        assertThatThrownBy(() -> Tuning.of(Settings.of(Map.of(name, value)), 31_337))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(name);
    }

    @Test
    void anAddressInMixedCaseMustHaveTheRightChecksum() {
        String address = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

        assertThat(Addresses.parse(address))
                .isEqualTo(Addresses.parse(address.toLowerCase(Locale.ROOT)))
                .isEqualTo(Addresses.parse(address.toUpperCase(Locale.ROOT)));
        assertThatThrownBy(() -> Addresses.parse(address.replace("2266", "2267")))
                .hasMessageContaining("checksum");
        assertThatThrownBy(() -> Addresses.parse(address + "00")).hasMessageContaining("40 hexadecimal digits");
    }
}
