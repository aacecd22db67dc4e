package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Pastes the first section of docs/node.md into two shells, away from the checkout, with only the archive at hand. */
class ManualIT {
    private static final Path CHECKOUT = Path.of(System.getProperty("sluice.root"));

    @TempDir
    Path temporary;

    @Test
    @Timeout(600)
    void aNewcomerGetsFromTheArchiveToASettledPayment() throws Exception {
        Path folder =
                Files.createDirectories(temporary.resolve("my files/node")).getParent();
        Files.createSymbolicLink(folder.resolve("node/target"), CHECKOUT.resolve("node/target"));
        String section = Files.readString(CHECKOUT.resolve("docs/node.md")).split("\n## ")[1];
        List<String> blocks = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(section)
                .results()
                .map(block -> block.group(1))
                .toList();
        // The build that runs this test has done the page's first line.
        assertThat(blocks.get(0)).startsWith("mvn ");
        Path firstScreen = temporary.resolve("first.txt");
        Path secondScreen = temporary.resolve("second.txt");

        Process first = paste(blocks.get(0).replaceFirst(".*\n", ""), folder, firstScreen);
        Process second = null;
        try {
            Shell.patiently()
                    .until(() ->
                            !first.isAlive() || Files.readString(firstScreen).contains("Ready"));
            assertThat(firstScreen).content().contains("Ready");
            second = paste(String.join("", blocks.subList(1, blocks.size())), folder, secondScreen);

            assertThat(second.waitFor()).as(Files.readString(secondScreen)).isZero();
            assertThat(secondScreen).content().contains("Paid 0.25 SIM to bob", "closed", "On chain:  1000.2 SIM");
            assertThat(section).contains("1000.2 SIM");
        } finally {
            end(first);
            if (second != null) {
                end(second);
            }
        }
    }

    private static Process paste(String commands, Path folder, Path screen) throws IOException {
        ProcessBuilder shell = new ProcessBuilder("bash", "-e", "-c", commands);
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return shell.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(screen.toFile())
                .start();
    }

    private static void end(Process shell) {
        List<ProcessHandle> children = shell.descendants().toList();
        shell.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
