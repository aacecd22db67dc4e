package dev.sluice.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeystoreTest {
    private static final Path FIXTURE = Path.of("src/test/resources/keystore-v1.txt");

    @Test
    void aKeystoreOfVersionOneStillGivesItsAccount() {
        assertThat(new SimWallet(Keystore.read(FIXTURE, "correct horse")).account())
                .hasToString("0xab72b19cfba6713a7e275a1cf4be92995f30bfca");
    }

    @Test
    void aWrongPasswordOrFileIsNamed(@TempDir Path folder) throws IOException {
        Path junk = Files.writeString(folder.resolve("junk"), "{}");

        assertThatThrownBy(() -> Keystore.read(FIXTURE, "wrong"))
                .hasMessageContaining("password")
                .hasMessageContaining("is wrong");
        assertThatThrownBy(() -> Keystore.read(junk, "")).hasMessageContaining("not a sim keystore");
        assertThatThrownBy(() -> Keystore.read(folder.resolve("absent"), "")).hasMessageContaining("cannot read");
    }
}
