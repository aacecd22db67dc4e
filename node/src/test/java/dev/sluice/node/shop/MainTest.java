package dev.sluice.node.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    @Test
    void theShopPrintsItsAddressesWithoutTheTokenAndGivesNothingAwayUnpaid(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("output");
        Process shop = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        folder.resolve("users").toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            String output = await().atMost(Duration.ofMinutes(3))
                    .until(() -> Files.readString(log), text -> text.contains("#link=") || !shop.isAlive());

            assertThat(output)
                    .containsPattern("http://localhost:[0-9]+/#link=")
                    .doesNotContain(Files.readString(folder.resolve("users/alice/session.token"))
                            .strip());
            String address = output.split("The shop is at ")[1].split(",")[0];
            assertThat(get(address + "/catalogue")).contains("The pound lock").doesNotContain("Two sets of gates");
            assertThat(get(address + "/read/article-1-" + "0".repeat(32))).isEqualTo("{}");
            shop.destroy();
            assertThat(shop.waitFor(1, TimeUnit.MINUTES)).isTrue();
        } finally {
            shop.destroyForcibly();
        }
    }

    private static String get(String url) throws IOException {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
