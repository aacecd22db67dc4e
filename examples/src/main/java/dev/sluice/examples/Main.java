package dev.sluice.examples;

import dev.sluice.error.ConfigException;
import dev.sluice.error.SluiceException;
import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.ExampleFailure;
import dev.sluice.examples.support.Stage;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs an example by name. The exit status is 0 if it ended as it should, 1 if not, and 2 for bad arguments. */
public final class Main {
    /** An example whose options have been read. */
    interface Script {
        void run(Stage stage) throws IOException;
    }

    private record Example(String options, Function<Arguments, Script> prepare) {}

    private static final Map<String, Example> EXAMPLES = new TreeMap<>(Map.of(
            "walkthrough", new Example("[--payments N] ", Walkthrough::new),
            "dispute", new Example("[--tower] ", Dispute::new),
            "tictactoe", new Example("[--stall] ", TicTacToeGame::new),
            "virtual", new Example("[--hops N] [--vanish] ", Virtual::new),
            "paywall", new Example("", arguments -> new Paywall()),
            "tokens", new Example("", arguments -> new Tokens()),
            "crash-test", new Example("[--kills N] ", CrashTest::new)));

    private Main() {}

    /** Takes the example's name, then its options. */
    public static void main(String[] args) {
        // Libraries' notes would break up the story; their warnings still show.
        Logger.getLogger("").setLevel(Level.WARNING);
        System.exit(run(List.of(args), System.out, System.err));
    }

    static Set<String> names() {
        return EXAMPLES.keySet();
    }

    static int run(List<String> words, PrintStream out, PrintStream err) {
        Example example = words.isEmpty() ? null : EXAMPLES.get(words.get(0));
        if (example == null) {
            err.println("error: name one of the examples: " + String.join(", ", names()));
            return 2;
        }
        String usage = example.options() + Stage.USAGE;
        if (words.contains("--help")) {
            out.println("usage: ./run " + words.get(0) + " " + usage);
            return 0;
        }
        try {
            Arguments arguments = new Arguments(usage, words.subList(1, words.size()));
            Script script = example.prepare().apply(arguments);
            try (Stage stage = new Stage(arguments, out)) {
                script.run(stage);
            }
            out.println(System.lineSeparator() + "Every balance on chain is as expected.");
            return 0;
        } catch (ConfigException e) {
            err.println("error: " + e.getMessage());
            return 2;
        } catch (ExampleFailure | SluiceException | CompletionException | IOException e) {
            err.println("failed: " + e.getMessage());
            return 1;
        }
    }
}
