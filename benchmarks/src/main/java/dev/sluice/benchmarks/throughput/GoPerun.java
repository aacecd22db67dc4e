package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Sample;
import dev.sluice.benchmarks.rig.Scratch;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;

/** The Go program that puts go-perun under the same load. */
public final class GoPerun {
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    private final Path program;
    private String versions = "";

    private GoPerun(Path program) {
        this.program = program;
    }

    /**
     * Builds the program in {@code source} as the file {@code program}.
     *
     * @throws BenchmarkException if it cannot be built, with the reason
     */
    public static GoPerun build(Path source, Path program) {
        execute(source, List.of("go", "build", "-o", program.toAbsolutePath().toString(), "."));
        return new GoPerun(program.toAbsolutePath());
    }

    /** The modules that the program was built with, as it told them in its last run. */
    public String versions() {
        return versions;
    }

    Sample run(int channels, Duration window, Path folder) {
        Properties figures = new Properties();
        try (Scratch scratch = new Scratch(folder)) {
            List<String> command = List.of(
                    program.toString(),
                    "-folder=.",
                    "-channels=" + channels,
                    "-warm-up=" + window.dividedBy(4).toMillis() + "ms",
                    "-window=" + window.toMillis() + "ms");
            figures.load(new StringReader(execute(scratch.path(), command)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        versions = figures.getProperty("versions", "");
        long payments = number(figures, "payments");
        return new Sample(
                payments,
                payments,
                number(figures, "nanos") / 1e9,
                number(figures, "median") / 1e6,
                number(figures, "p99") / 1e6);
    }

    /** Runs a command to its end, and returns what it printed. */
    static String execute(Path directory, List<String> command) {
        String name = String.join(" ", command);
        try (Scratch scratch = new Scratch(Path.of(System.getProperty("java.io.tmpdir")))) {
            Path log = scratch.path().resolve("output");
            Process process = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                    throw new BenchmarkException(name + " did not end in " + PATIENCE.toMinutes() + " minutes");
                }
            } finally {
                process.destroyForcibly();
            }
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8).strip();
            if (process.exitValue() != 0) {
                throw new BenchmarkException(name + " failed: " + output);
            }
            return output;
        } catch (IOException e) {
            throw new BenchmarkException(String.valueOf(e.getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BenchmarkException(name + " was interrupted", e);
        }
    }

    private static long number(Properties figures, String name) {
        try {
            return Long.parseLong(figures.getProperty(name, ""));
        } catch (NumberFormatException e) {
            throw new BenchmarkException("the go-perun peer printed no number for " + name, e);
        }
    }
}
