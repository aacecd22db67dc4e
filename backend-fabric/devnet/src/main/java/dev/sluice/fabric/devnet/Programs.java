package dev.sluice.fabric.devnet;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs Fabric's programs. Each works in a folder that holds its configuration, and sees no setting from outside. */
final class Programs {
    private static final List<String> NEEDED = List.of("peer", "orderer", "configtxgen", "osnadmin");
    private static final long PATIENCE_SECONDS = 120;
    private static final int QUOTED_CHARACTERS = 1500;

    private final Path bin;

    Programs(Path bin) {
        this.bin = bin.toAbsolutePath();
        for (String name : NEEDED) {
            if (!Files.isExecutable(this.bin.resolve(name))) {
                throw new ConfigException("FABRIC_BIN (or the setting \"fabric-bin\") must name the bin folder of a"
                        + " Hyperledger Fabric release, 2.5 or later, but " + bin + " has no program \"" + name + "\"");
            }
        }
    }

    /** Starts a server, and waits until it listens on the port. */
    Process serve(Path folder, int port, Cleanup cleanup, String... command) {
        Path log = folder.resolve("server.log");
        Process process = start(folder, Map.of(), log, List.of(command));
        cleanup.add(() -> kill(process));
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!Ports.isOpen(port)) {
            if (!process.isAlive() || System.nanoTime() - end > 0) {
                throw failure(List.of(command), log);
            }
            pause();
        }
        return process;
    }

    /** Runs a tool to its end, and returns what it printed. */
    String run(Path folder, Map<String, String> environment, List<String> command) {
        return run(folder, environment, command, 0);
    }

    /** The same, for a step that fails until a server has become ready. */
    String runUntilItWorks(Path folder, Map<String, String> environment, List<String> command) {
        return run(folder, environment, command, PATIENCE_SECONDS / 2);
    }

    static void kill(Process process) {
        process.destroyForcibly().onExit().join();
    }

    private String run(Path folder, Map<String, String> environment, List<String> command, long retrySeconds) {
        Path log = folder.resolve("tool.log");
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(retrySeconds);
        while (!succeeds(start(folder, environment, log, command))) {
            if (System.nanoTime() - end >= 0) {
                throw failure(command, log);
            }
            pause();
        }
        return new String(Folders.read(log), StandardCharsets.UTF_8);
    }

    private static boolean succeeds(Process process) {
        try {
            return process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
        } catch (InterruptedException e) {
            throw interrupted(e);
        } finally {
            process.destroyForcibly();
        }
    }

    private Process start(Path folder, Map<String, String> environment, Path log, List<String> command) {
        List<String> line = new ArrayList<>(command);
        if (NEEDED.contains(command.get(0))) {
            line.set(0, bin.resolve(command.get(0)).toString());
        }
        ProcessBuilder builder = new ProcessBuilder(line)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().retainAll(List.of("PATH"));
        builder.environment().put("FABRIC_CFG_PATH", folder.toString());
        builder.environment().put("FABRIC_LOGGING_SPEC", "warning");
        builder.environment().putAll(environment);
        try {
            return builder.start();
        } catch (IOException e) {
            throw new ConfigException("cannot run " + line.get(0) + ": " + e.getMessage(), e);
        }
    }

    private static ConfigException failure(List<String> command, Path log) {
        String output = new String(Folders.read(log), StandardCharsets.UTF_8);
        return new ConfigException("Fabric did not start: \"" + String.join(" ", command) + "\" failed:\n"
                + output.substring(Math.max(0, output.length() - QUOTED_CHARACTERS)));
    }

    private static void pause() {
        try {
            Thread.sleep(100);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private static IllegalStateException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new IllegalStateException("interrupted while Fabric was starting", cause);
    }
}
