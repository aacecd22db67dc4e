package dev.sluice.node;

import dev.sluice.node.cli.Cli;
import java.io.PrintWriter;

/** The {@code sluice} command. */
public final class Main {
    private Main() {}

    /** Runs one command, and exits with its code. */
    public static void main(String[] args) {
        // By default the JDK's HTTP server waits for ever for a request that is never finished.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
        System.exit(
                Cli.run(System.getenv(), new PrintWriter(System.out, true), new PrintWriter(System.err, true), args));
    }
}
