package dev.sluice.node.wallet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.node.config.Tls;
import dev.sluice.node.session.Users;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardsTest {
    private static final String NEWS = "https://news.example";

    private final List<String> warnings = new ArrayList<>();

    @Test
    void theFirstVersionOfTheSitesFileIsRead() throws Exception {
        SiteKeys keys = new SiteKeys(fixture("v1.sites"), warnings::add);

        assertThat(keys.has(NEWS, Users.digest("a".repeat(64)))).isTrue();
        assertThat(warnings).isEmpty();
    }

    @Test
    void aSiteKeepsItsNewestEightKeysAndTheFileHoldsNone(@TempDir Path folder) {
        Path file = folder.resolve("session.sites");
        SiteKeys keys = new SiteKeys(file, warnings::add);
        List<String> issued = Stream.generate(() -> keys.issue(NEWS)).limit(9).toList();

        SiteKeys read = new SiteKeys(file, warnings::add);

        assertThat(issued.stream().filter(key -> read.has(NEWS, Users.digest(key))))
                .isEqualTo(issued.subList(1, 9));
        assertThat(file).content().doesNotContain(issued);
    }

    @Test
    void aDamagedSitesFileLetsNobodyInAndIsNotOverwritten(@TempDir Path folder) throws Exception {
        String damaged = Files.readString(fixture("v1.sites")) + "half a li";
        Path file = Files.writeString(folder.resolve("session.sites"), damaged);

        SiteKeys keys = new SiteKeys(file, warnings::add);

        assertThat(keys.origins()).isEmpty();
        assertThat(warnings).singleElement().asString().contains("session.sites:3");
        assertThatThrownBy(() -> keys.issue(NEWS)).hasMessageContaining("mend or delete it");
        assertThat(file).hasContent(damaged);
    }

    @Test
    void beyondLoopbackTheNamesAreThoseOfTheCertificate() throws Exception {
        HostNames names = HostNames.ofCertificate(new Tls(fixture("certificate.pem"), Path.of("unused")));

        assertThat(List.of("Wallet.example", "wallet.example:8443", "one.nodes.example", "127.0.0.1:1", "[::1]:1"))
                .allMatch(names::accepts);
        assertThat(List.of("", "localhost", "wallet.example.other.example", "nodes.example", "a.b.nodes.example"))
                .noneMatch(names::accepts);
    }

    @Test
    void anAllowanceLimitsWhatIsUnderWayAndWhatIsStarted() {
        Allowance allowance = new Allowance("calls", 1, 2, Duration.ofDays(1));
        CompletableFuture<String> first = new CompletableFuture<>();
        allowance.run(() -> first);

        assertThatThrownBy(() -> allowance.run(() -> first)).hasMessageContaining("at most 1 calls at once");
        first.complete("done");
        assertThat(allowance.run(() -> first)).isCompletedWithValue("done");
        assertThatThrownBy(() -> allowance.run(() -> first)).isInstanceOf(Refusal.class);
    }

    private static Path fixture(String name) throws Exception {
        return Path.of(GuardsTest.class.getResource(name).toURI());
    }
}
