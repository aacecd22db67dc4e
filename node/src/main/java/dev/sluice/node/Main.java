package dev.sluice.node;

import dev.sluice.node.cli.Cli;
import java.io.PrintWriter;

/** The {@code sluice} command. */
public final class Main {
    private Main() {}

    /** Runs one command, and exits with its code. */
    public static void main(String[] args) {
        System.exit(
                Cli.run(System.getenv(), new PrintWriter(System.out, true), new PrintWriter(System.err, true), args));
    }
}
