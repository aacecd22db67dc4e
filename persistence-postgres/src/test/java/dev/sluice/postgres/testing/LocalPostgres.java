package dev.sluice.postgres.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A real PostgreSQL on loopback, in a temporary folder. It ends with this JVM at the latest. */
public final class LocalPostgres implements AutoCloseable {
    /** The superuser's name. */
    public static final String USER = "sluice";

    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    private static final String UNPRIVILEGED = "nobody";
    // Stops the server, as a crash would, when standard input closes. That also happens if the JVM is killed.
    private static final String SUPERVISOR =
            "exec 3<&0; \"$@\" & server=$!; (read -r line <&3; kill -QUIT $server) & wait $server";

    private final Path binaries;
    private final Path folder;
    private final String password = UUID.randomUUID().toString();
    private int port;
    private Process server;

    private LocalPostgres(Path binaries) throws IOException {
        this.binaries = binaries;
        this.folder = Files.createTempDirectory("sluice-postgres");
        Path passwordFile = Files.writeString(folder.resolve("password"), password);
        if (ROOT) {
            var owner = folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(UNPRIVILEGED);
            Files.setOwner(folder, owner);
            Files.setOwner(passwordFile, owner);
        }
        String initdb = binaries.resolve("initdb").toString();
        Process init = launch(
                initdb,
                "-Ddata",
                "-U" + USER,
                "--pwfile=password",
                "-Ascram-sha-256",
                "-EUTF8",
                "--no-locale",
                "--no-sync");
        if (init.onExit().join().exitValue() != 0) {
            throw new IllegalStateException("initdb failed: " + log());
        }
    }

    /** Starts a server. Without PostgreSQL the test is skipped, or fails where {@code CI} is true. */
    public static LocalPostgres start() {
        try {
            LocalPostgres postgres = new LocalPostgres(findBinaries());
            // Another process may take the port between choosing it and binding it.
            for (int attempt = 0; attempt < 5; attempt++) {
                try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
                    postgres.port = free.getLocalPort();
                }
                if (postgres.serve()) {
                    return postgres;
                }
            }
            throw new IllegalStateException("PostgreSQL did not start: " + postgres.log());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The whole location of a store, such as {@code postgres://...?store=alice}. More options follow an {@code &}. */
    public String location(String store) {
        return "postgres://" + USER + ":" + password + "@127.0.0.1:" + port + "/postgres?store=" + store;
    }

    /** The port on 127.0.0.1. */
    public int port() {
        return port;
    }

    /** The superuser's password. */
    public String password() {
        return password;
    }

    /** A superuser's connection. */
    public Connection connect(String database) throws SQLException {
        return DriverManager.getConnection("jdbc:postgresql://127.0.0.1:" + port + "/" + database, USER, password);
    }

    /** Stops the server without a checkpoint. */
    public void crash() throws IOException {
        server.getOutputStream().close();
        server.onExit().join();
    }

    /** Starts the server again on its port, and waits for its recovery. */
    public void restart() throws IOException {
        if (!serve()) {
            throw new IllegalStateException("PostgreSQL did not start: " + log());
        }
    }

    @Override
    public void close() {
        try {
            crash();
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean serve() throws IOException {
        String postgres = binaries.resolve("postgres").toString();
        server = launch(
                "sh",
                "-c",
                SUPERVISOR,
                "sh",
                postgres,
                "-Ddata",
                "-h127.0.0.1",
                "-p" + port,
                "--unix_socket_directories=",
                "--shared_buffers=32MB");
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (server.isAlive() && System.nanoTime() - deadline < 0) {
            // The log, not a connection: until the server has the port, it may be someone else's.
            if (log().contains("ready to accept connections")) {
                return true;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        crash();
        return false;
    }

    /** PostgreSQL refuses to run as root. */
    private Process launch(String... command) throws IOException {
        List<String> line = new ArrayList<>(
                ROOT ? List.of("setpriv", "--reuid=" + UNPRIVILEGED, "--regid=65534", "--clear-groups") : List.of());
        line.addAll(List.of(command));
        ProcessBuilder builder =
                new ProcessBuilder(line).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        return builder.redirectOutput(folder.resolve("log").toFile()).start();
    }

    private String log() throws IOException {
        return Files.readString(folder.resolve("log"), StandardCharsets.ISO_8859_1);
    }

    private static Path findBinaries() {
        Stream<Path> onPath = Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(Path::of);
        Stream<Path> debian = Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
                .flatMap(Stream::of)
                .sorted(Comparator.reverseOrder())
                .map(version -> version.toPath().resolve("bin"));
        String advice =
                "install the PostgreSQL server (on Debian: apt-get install postgresql), or put initdb on the PATH";
        return Stream.concat(onPath, debian)
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")) && Files.isExecutable(bin.resolve("postgres")))
                .findFirst()
                .orElseGet(() -> {
                    if ("true".equals(System.getenv("CI"))) {
                        throw new IllegalStateException(advice);
                    }
                    return abort(advice);
                });
    }
}
