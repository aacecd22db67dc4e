package dev.sluice.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a checkout of its own, with a Maven and a Java that only say how they were called. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the launcher needs a POSIX shell")
@Timeout(120)
class LauncherTest {
    private static final String MAVEN = """
            echo "$*" >>"$JAVA_HOME/builds"
            [ ! -e broken ] || { echo 'cannot find symbol'; exit 1; }
            echo 'chatter'
            for module in examples node sdk-api; do
                mkdir -p $module/target/classes
                printf %s "$(pwd -P)/sdk-api/target/classes" >$module/target/run.new
            done
            """;

    @TempDir
    Path folder;

    private Path checkout;
    private Path source;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = folder.resolve("a checkout");
        source = Files.createFile(
                Files.createDirectories(checkout.resolve("sdk-api/src/main")).resolve("A.java"));
        Files.copy(
                Path.of(System.getProperty("sluice.root"), "run"),
                checkout.resolve("run"),
                StandardCopyOption.COPY_ATTRIBUTES);
        tool("mvn", MAVEN);
        tool("java", "printf '[%s]' \"$@\"; exit 7");
    }

    @Test
    void aloneItListsEveryCommandAndBuildsNothing() throws Exception {
        Run run = run();

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains(Main.names()).contains("simulate", "bench", "node", "shop");
        assertThat(run("poker").err()).contains("no command named \"poker\"");
        assertThat(folder.resolve("builds")).doesNotExist();
    }

    @Test
    void itBuildsQuietlyAndAgainOnlyAfterAChange() throws Exception {
        for (String example : Main.names()) {
            Run run = run(example, "two words");
            assertThat(run.out())
                    .doesNotContain("chatter")
                    .endsWith("[dev.sluice.examples.Main][" + example + "][two words]");
            assertThat(run.status()).isEqualTo(7);
        }
        assertThat(builds())
                .singleElement()
                .asString()
                .contains("-pl examples", "without.ethereum")
                .doesNotContain("install");

        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
        run("walkthrough");

        assertThat(builds()).hasSize(2);
    }

    @Test
    void itBuildsWhatTheCommandAndTheBackendNeed() throws Exception {
        run("tokens", "--backend", "ethereum");

        assertThat(run("node", "init").out()).endsWith("[dev.sluice.node.Main][init]");
        assertThat(builds().get(0)).contains("without.fabric").doesNotContain("without.ethereum");
        assertThat(builds().get(1)).contains("-pl node");
    }

    @Test
    void aFailedBuildIsShownAndTriedAgain() throws Exception {
        Path broken = Files.createFile(checkout.resolve("broken"));
        Run run = run("walkthrough");
        Files.delete(broken);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("cannot find symbol", "the build failed");
        assertThat(run("walkthrough").status()).isEqualTo(7);
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(folder.resolve("builds"));
    }

    private void tool(String name, String script) throws IOException {
        Path file =
                Files.writeString(Files.createDirectories(folder.resolve("bin")).resolve(name), "#!/bin/sh\n" + script);
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private Run run(String... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(checkout.resolve("run").toString()));
        command.addAll(List.of(words));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment()
                .merge("PATH", folder.resolve("bin").toString(), (path, tools) -> tools + File.pathSeparator + path);
        return new Run(builder.start().waitFor(), Files.readString(out), Files.readString(err));
    }
}
