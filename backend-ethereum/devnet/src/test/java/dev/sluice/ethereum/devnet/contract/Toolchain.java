package dev.sluice.ethereum.devnet.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** A missing toolchain fails a test in CI, and skips it elsewhere. */
final class Toolchain {
    static final Path ROOT = Path.of(System.getProperty("sluice.root"));

    private Toolchain() {}

    static void require(boolean present) {
        String advice = "install Node.js 20 and npm";
        if ("true".equals(System.getenv("CI"))) {
            assertThat(present).as(advice).isTrue();
        }
        assumeTrue(present, advice);
    }
}
