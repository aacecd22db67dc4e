package dev.sluice.ethereum.devnet.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.devnet.Anvil;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AnvilTest {
    @BeforeEach
    void requireAnvil() {
        Toolchain.require(Anvil.isAvailable());
    }

    /** The JVM that a test kills. */
    public static void main(String[] args) throws IOException {
        System.out.println(Anvil.start().url());
        System.in.read();
    }

    @Test
    void eachListensOnItsOwnLoopbackPortUntilItIsClosed() {
        List<ProcessHandle> others = anvilsOf(ProcessHandle.current());
        try (Anvil one = Anvil.start();
                Anvil other = Anvil.start()) {
            assertThat(one.url()).hasHost("127.0.0.1").isNotEqualTo(other.url());
            assertThat(anvilsOf(ProcessHandle.current())).hasSize(others.size() + 2);
        }
        assertThat(anvilsOf(ProcessHandle.current())).isSubsetOf(others);
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().startsWith("sluice-anvil"))
                .hasSize(others.size());
    }

    @Test
    void aFailedStartSaysWhy() {
        assertThatThrownBy(() -> Anvil.start("--no-such-option"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("--no-such-option");
    }

    @Test
    void itEndsWhenItsJvmIsKilled() throws IOException {
        assumeTrue(File.separatorChar == '/', "Windows has only the shutdown hook");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process jvm = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), AnvilTest.class.getName())
                .start();
        try {
            assertThat(jvm.inputReader().readLine()).startsWith("http://127.0.0.1:");
            List<ProcessHandle> anvils = anvilsOf(jvm.toHandle());
            assertThat(anvils).hasSize(1);

            jvm.toHandle().destroyForcibly();

            // An orphan that nobody reaps still has an id, but no command.
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> anvils.get(0).info().command().isEmpty());
        } finally {
            jvm.destroyForcibly();
        }
    }

    private static List<ProcessHandle> anvilsOf(ProcessHandle parent) {
        return parent.children()
                .filter(child -> child.info().command().orElse("").contains("anvil"))
                .toList();
    }
}
