package dev.sluice.simulator;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The {@code simulate} command. */
public final class Main {
    private static final String USAGE = "usage: simulate [--seeds N] [--first-seed N] [--trace]";
    private static final int SEEDS_PER_REPORT = 500;

    private Main() {}

    /** Exits with 1 if a guarantee is broken, and with 2 if the arguments are wrong. */
    public static void main(String[] args) {
        System.exit(run(List.of(args), System.out));
    }

    static int run(List<String> args, PrintStream out) {
        Map<String, Long> numbers = new HashMap<>(Map.of("--seeds", 1000L, "--first-seed", 1L));
        for (Iterator<String> rest =
                        args.stream().filter(arg -> !arg.equals("--trace")).iterator();
                rest.hasNext(); ) {
            String option = rest.next();
            String value = rest.hasNext() ? rest.next() : "";
            if (!numbers.containsKey(option)
                    || !value.matches(option.equals("--seeds") ? "[1-9][0-9]{0,8}" : "[0-9]{1,18}")) {
                out.println((numbers.containsKey(option)
                                ? option + " needs a positive whole number"
                                : "unknown option " + option)
                        + "\n" + USAGE);
                return 2;
            }
            numbers.put(option, Long.parseLong(value));
        }
        return simulate(
                numbers.getOrDefault("--first-seed", 1L),
                numbers.getOrDefault("--seeds", 1L),
                args.contains("--trace"),
                out);
    }

    private static int simulate(long first, long count, boolean trace, PrintStream out) {
        long transfers = 0;
        long disputes = 0;
        long violations = 0;
        for (long done = 0; done < count; ) {
            long batch = Math.min(SEEDS_PER_REPORT, count - done);
            LongStream seeds = LongStream.range(first + done, first + done + batch);
            for (Run.Result result : (trace ? seeds : seeds.parallel())
                    .mapToObj(seed -> Run.of(seed, trace ? out::println : null))
                    .toList()) {
                transfers += result.transfersDone();
                disputes += result.disputes();
                if (result.violation() != null) {
                    violations++;
                    out.println("seed " + result.seed() + ": " + result.violation()
                            + "\n  replay: ./run simulate --seeds 1 --trace --first-seed " + result.seed());
                }
            }
            done += batch;
            out.println(done + " of " + count + " seeds: " + transfers + " payments and moves done, " + disputes
                    + " disputes, " + violations + " violations");
        }
        return violations == 0 ? 0 : 1;
    }
}
