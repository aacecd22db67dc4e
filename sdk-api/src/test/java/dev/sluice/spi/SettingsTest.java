package dev.sluice.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsTest {
    private final Settings settings =
            Settings.of(Map.of("password", "hunter2", "poll", "250ms", "depth", "twelve", "app.chess", "0x01"));

    @Test
    void aMisspeltSettingIsNamedBesideTheKnownOnes() {
        settings.allowOnly("password", "poll", "depth", "app.");

        assertThatThrownBy(() -> settings.allowOnly("password", "poll-interval", "depth", "app."))
                .hasMessageContainingAll("\"poll\"", "poll-interval");
    }

    @Test
    void valuesAreReadOrRefusedByName() {
        assertThat(settings.duration("poll", Duration.ZERO)).isEqualTo(Duration.ofMillis(250));
        assertThatThrownBy(() -> settings.number("depth", 0, 0, 99)).hasMessageContainingAll("depth", "0 to 99");
        assertThatThrownBy(() -> settings.require("rpc-url")).hasMessageContaining("rpc-url");
    }

    @Test
    void noValueIsShown() {
        assertThat(settings.toString()).doesNotContain("hunter2");
        assertThatThrownBy(() -> settings.duration("password", Duration.ZERO)).hasMessageNotContaining("hunter2");
    }
}
