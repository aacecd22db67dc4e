package dev.sluice.node.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.node.session.Users;
import java.io.File;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A copy of the web folder with its pinned npm packages, which are cached outside the checkout. */
record WebTools(Path folder) {
    static final Path NODE = Path.of(System.getProperty("sluice.root"), "node");

    private static final Path WEB = NODE.resolve("web");

    static WebTools in(Path scratch) throws Exception {
        require(onPath("npm"), "install Node.js 20 or later, with npm");
        Path copy = scratch.resolve("web");
        try (Stream<Path> tree = Files.walk(WEB)) {
            for (Path file : tree.map(WEB::relativize).toList()) {
                if (!file.startsWith("node_modules") && !file.startsWith("dist")) {
                    Files.copy(WEB.resolve(file), copy.resolve(file));
                }
            }
        }
        Files.createSymbolicLink(copy.resolve("node_modules"), packages());
        return new WebTools(copy);
    }

    static String chromium() {
        return require(
                Optional.ofNullable(System.getenv("CHROMIUM"))
                        .or(() -> onPath("chromium", "chromium-browser", "google-chrome")),
                "install Chromium, or name it in the variable CHROMIUM");
    }

    /** Fails with the command's output unless it succeeds. */
    void run(Map<String, String> variables, String... command) throws Exception {
        Path log = Files.createTempFile(folder, "output", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(variables);
        builder.environment().put("npm_config_update_notifier", "false");
        Process process = builder.start();
        try {
            boolean succeeded = process.waitFor(10, TimeUnit.MINUTES) && process.exitValue() == 0;
            assertThat(succeeded)
                    .withFailMessage("%s failed:%n%s", List.of(command), Files.readString(log))
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private static synchronized Path packages() throws Exception {
        String version = Users.digest(Files.readString(WEB.resolve("package-lock.json")));
        Path cache = Files.createDirectories(
                Path.of(System.getProperty("user.home"), ".cache", "sluice", "web-" + version.substring(0, 16)));
        try (FileChannel lock =
                FileChannel.open(cache.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(cache.resolve("complete"))) {
                for (String name : List.of("package.json", "package-lock.json")) {
                    Files.copy(WEB.resolve(name), cache.resolve(name), StandardCopyOption.REPLACE_EXISTING);
                }
                new WebTools(cache).run(Map.of(), "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund");
                Files.createFile(cache.resolve("complete"));
            }
        }
        return cache.resolve("node_modules");
    }

    private static Optional<String> onPath(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(place -> new File(place, name)))
                .filter(File::canExecute)
                .map(File::getPath)
                .findFirst();
    }

    private static String require(Optional<String> tool, String advice) {
        assumeTrue(tool.isPresent() || "true".equals(System.getenv("CI")), advice);
        return tool.orElseThrow(() -> new AssertionError(advice));
    }
}
