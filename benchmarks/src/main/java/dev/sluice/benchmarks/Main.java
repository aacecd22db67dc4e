package dev.sluice.benchmarks;

import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.error.SluiceException;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.ParseException;

/** {@code ./run bench}. It exits with 1 if a measurement fails, and 2 for bad arguments; a missed target is no failure. */
public final class Main {
    private Main() {}

    public static void main(String[] words) {
        System.exit(run(System.out, System.err, words));
    }

    static int run(PrintStream out, PrintStream err, String... words) {
        Arguments arguments;
        try {
            arguments = new Arguments(words);
        } catch (IllegalArgumentException e) {
            err.print(Arguments.USAGE);
            err.println("error: " + e.getMessage());
            return 2;
        }
        if (arguments.help) {
            out.print(Arguments.USAGE);
            return 0;
        }
        Path module = Path.of(System.getProperty("sluice.root", "."), "benchmarks");
        try {
            new Run(arguments, arguments.quick ? Plan.QUICK : Plan.FULL, module, out).execute();
            return 0;
        } catch (BenchmarkException | SluiceException e) {
            err.println("error: " + e.getMessage());
        } catch (IOException | UncheckedIOException | ParseException e) {
            err.println("error: " + e);
        }
        return 1;
    }
}
