package dev.sluice.ethereum.devnet;

import dev.sluice.error.ConfigException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Keeps the pinned anvil from npm in the user's cache. */
final class AnvilInstaller {
    static final boolean WINDOWS = File.separatorChar == '\\';

    private static final String VERSION = "1.7.1";
    private static final String SUFFIX = WINDOWS ? ".exe" : "";
    private static final Path CACHE = Path.of(System.getProperty("user.home"), ".cache", "sluice");
    private static final Path BINARY = CACHE.resolve("anvil-" + VERSION + SUFFIX);
    private static final int INSTALL_MINUTES = 10;

    private AnvilInstaller() {}

    static boolean isAvailable() {
        return Files.isExecutable(BINARY) || npm().isPresent();
    }

    static synchronized Path install() throws IOException, InterruptedException {
        if (!Files.isExecutable(BINARY)) {
            Path npm = npm().orElseThrow(() -> new ConfigException("anvil comes from npm: install Node.js and npm"));
            Path staging = Files.createTempDirectory(Files.createDirectories(CACHE), "anvil-staging-");
            try {
                download(npm, staging);
                // Another process may be doing the same: each renames a whole file into place.
                Files.move(binaryIn(staging), BINARY, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                delete(staging);
            }
        }
        return BINARY;
    }

    private static Optional<Path> npm() {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> new File(folder, WINDOWS ? "npm.cmd" : "npm"))
                .filter(File::canExecute)
                .map(File::toPath)
                .findFirst();
    }

    private static void download(Path npm, Path staging) throws IOException, InterruptedException {
        Files.writeString(
                staging.resolve("package.json"), "{\"dependencies\":{\"@foundry-rs/anvil\":\"" + VERSION + "\"}}");
        Path log = staging.resolve("npm.log");
        Process process = new ProcessBuilder(npm.toString(), "install", "--ignore-scripts", "--no-audit", "--no-fund")
                .directory(staging.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (!process.waitFor(INSTALL_MINUTES, TimeUnit.MINUTES) || process.exitValue() != 0) {
                throw new ConfigException("npm could not install anvil " + VERSION + ":\n"
                        + new String(Files.readAllBytes(log), StandardCharsets.UTF_8));
            }
        } finally {
            process.destroyForcibly();
        }
    }

    /** npm installs the one package of binaries that suits this machine. */
    private static Path binaryIn(Path staging) throws IOException {
        try (Stream<Path> packages = Files.list(staging.resolve("node_modules/@foundry-rs"))) {
            return packages.filter(folder -> folder.getFileName().toString().startsWith("anvil-"))
                    .map(folder -> folder.resolve("bin/anvil" + SUFFIX))
                    .filter(binary -> binary.toFile().setExecutable(true))
                    .findFirst()
                    .orElseThrow(() -> new ConfigException("npm has no anvil for " + System.getProperty("os.name")
                            + " on " + System.getProperty("os.arch")));
        }
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
