package dev.sluice.benchmarks.throughput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.benchmarks.Plans;
import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Sample;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GoPerunTest {
    private static final Path MODULE = Path.of(System.getProperty("sluice.root"), "benchmarks");
    private static final Path SOURCE = MODULE.resolve("go-perun");

    @BeforeAll
    static void needsGoAndACCompiler() {
        assumeTrue("true".equals(System.getenv("CI")) || hasToolchain(), "install Go 1.22 or later, and gcc");
    }

    @Test
    void theProgramIsFormattedAndPassesVet() {
        assertThat(GoPerun.execute(SOURCE, List.of("gofmt", "-l", "."))).isEmpty();
        assertThat(GoPerun.execute(SOURCE, List.of("go", "vet", "."))).doesNotContain(".go:");
    }

    @Test
    void thePeerRunsInTurnWithSluiceAndNamesItsVersions(@TempDir Path folder) {
        GoPerun peer = GoPerun.build(SOURCE, MODULE.resolve("target/go-perun-peer"));
        Result result = new Comparison(Plans.TINY, folder, new Limit(1, 2, 3), peer).run(Case.CHANNELS64_FSYNC);

        Sample theirs = result.goPerun();
        assertThat(theirs).isNotNull();
        assertThat(theirs.payments()).isGreaterThanOrEqualTo(64);
        assertThat(theirs.medianMillis()).isPositive().isLessThanOrEqualTo(theirs.p99Millis());
        assertThat(peer.versions()).contains("go-perun v", "perun-eth-backend v");
        assertThat(folder).isEmptyDirectory();
    }

    private static boolean hasToolchain() {
        try {
            return GoPerun.execute(MODULE, List.of("go", "env", "CGO_ENABLED")).equals("1");
        } catch (BenchmarkException e) {
            return false;
        }
    }
}
