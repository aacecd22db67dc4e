package dev.sluice.ethereum.devnet.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the scripts of backend-ethereum/contracts. They start together, since each keeps one core busy. */
class SolidityToolsTest {
    private static final Path CONTRACTS = Toolchain.ROOT.resolve("backend-ethereum/contracts");
    private static final Map<String, Process> RUNS = new HashMap<>();

    @TempDir
    static Path logs;

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        try {
            start("tools.mjs");
        } catch (IOException noNode) {
            Toolchain.require(false);
        }
        assertPasses("tools.mjs");
        start("compile.mjs", "--check");
        start("lint.mjs");
        start("forge.mjs");
    }

    @AfterAll
    static void stop() {
        for (Process run : RUNS.values()) {
            run.descendants().forEach(ProcessHandle::destroyForcibly);
            run.destroyForcibly();
        }
    }

    @Test
    void theSourcesCompileToTheCommittedArtifacts() throws IOException, InterruptedException {
        assertPasses("compile.mjs");
    }

    @Test
    void solhintFindsNothing() throws IOException, InterruptedException {
        assertPasses("lint.mjs");
    }

    @Test
    void noChannelPaysOutMoreThanItHolds() throws IOException, InterruptedException {
        assertThat(assertPasses("forge.mjs")).contains("[PASS] invariant");
    }

    private static void start(String script, String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("node", "scripts/" + script)
                .directory(CONTRACTS.toFile())
                .redirectErrorStream(true)
                .redirectOutput(logs.resolve(script).toFile());
        builder.command().addAll(List.of(arguments));
        RUNS.put(script, builder.start());
    }

    private static String assertPasses(String script) throws IOException, InterruptedException {
        Process run = RUNS.get(script);
        assertThat(run.waitFor(10, TimeUnit.MINUTES)).as("%s has ended", script).isTrue();
        String output = Files.readString(logs.resolve(script));
        assertThat(run.exitValue()).as(output).isZero();
        return output;
    }
}
