package dev.sluice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the project in src/it, which a Maven of its own has built against the installed artifacts. */
class FirstPaymentIT {
    private static final Path PROJECT = Path.of("target/it/first-payment").toAbsolutePath();
    private static final Path JAR = PROJECT.resolve("target/first-payment-1.jar");
    private static final Path LIBRARIES = PROJECT.resolve("target/dependency");

    @TempDir
    Path folder;

    @Test
    void paysOnTheClassPath() throws Exception {
        assertPays("-cp", JAR + File.pathSeparator + LIBRARIES + File.separator + "*", "app.FirstPayment");
    }

    @Test
    void paysOnTheModulePath() throws Exception {
        assertPays("-p", JAR + File.pathSeparator + LIBRARIES, "-m", "app/app.FirstPayment");
    }

    @Test
    void paysFromOneShadedJar() throws Exception {
        assertPays("-jar", JAR.resolveSibling("first-payment-1-shaded.jar").toString());
    }

    @Test
    void takesAtMostTwentyFiveLines() throws IOException {
        assertThat(Files.readAllLines(PROJECT.resolve("src/main/java/app/FirstPayment.java")))
                .hasSizeLessThanOrEqualTo(25);
    }

    private void assertPays(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + folder));
        command.addAll(List.of(arguments));
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(3, TimeUnit.MINUTES);
            assertThat(Files.readAllLines(output)).contains("Bob has 1003 SIM");
            assertThat(ended).as("the JVM ends by itself").isTrue();
            assertThat(process.exitValue()).isZero();
        } finally {
            process.destroyForcibly().waitFor();
        }
    }
}
