package dev.sluice.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
    private static final Map<String, String> ENVIRONMENT = Map.of("PGPASSWORD", "usual", "OTHER", "named");

    @Test
    void partsAreDecodedAndDefaultsFilledIn() {
        Address address = Address.parse("//a%40b:s3cret+%2F:@[::1]/my%20db?store=caf%C3%A9", ENVIRONMENT);
        assertThat(address.server()).isEqualTo("[::1]:5432/my+db");
        assertThat(address.store()).isEqualTo("caf\u00e9");
        assertThat(address.lease()).hasSeconds(4);
        assertThat(address.driver()).containsEntry("user", "a@b").containsEntry("password", "s3cret+/:");
        assertThat(address.toString()).doesNotContain("s3cret");
    }

    @Test
    void thePasswordMayComeFromAFileOrTheEnvironment(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("password"), "\uFEFFfrom file\r\n");
        assertThat(password("&password-file=" + file)).isEqualTo("from file");
        assertThat(password("&password-env=OTHER")).isEqualTo("named");
        assertThat(password("")).isEqualTo("usual");
    }

    @ParameterizedTest
    @CsvSource({
        "//u:s3cret@h/db, is written",
        "//u:x@s3cret/a?b@h/db?store=a, percent-encoded",
        "//u:s3cret%zz@h/db?store=a, hexadecimal",
        "//u:s3cret@h:99999/db?store=a, port",
        "//u:s3cret@h/db?lease=4s, store",
        "//u:s3cret@h/db?store=, 1 to 200",
        "//u:s3cret@h/db?store=a&store=b, once",
        "//u:s3cret@h/db?store=a&lease=10ms, 1s to 1h",
        "//u:s3cret@h/db?store=a&sslmode=yes, verify-full",
        "//u:s3cret@h/db?store=a&password-env=OTHER, one way",
        "//u@h/db?store=a&password=s3cret, password-file",
        "//u@h/db?store=a&password-env=s3cret, not set",
        "//u@h/db?store=a&password-file=no-such-file, no-such-file"
    })
    void aBadLocationIsExplainedWithoutItsPassword(String location, String explanation) {
        assertThatThrownBy(() -> Address.parse(location, ENVIRONMENT))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(explanation)
                .hasMessageNotContaining("s3cret");
    }

    private static String password(String options) {
        return Address.parse("//u@h/db?store=a" + options, ENVIRONMENT).driver().getProperty("password");
    }
}
