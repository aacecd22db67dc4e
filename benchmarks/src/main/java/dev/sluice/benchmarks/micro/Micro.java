package dev.sluice.benchmarks.micro;

import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Plan;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH. */
public final class Micro {
    private Micro() {}

    /** With no forks the benchmarks run in this JVM, which proves that they work and nothing more. */
    public static Collection<RunResult> run(Plan plan, Path folder, int forks, PrintStream out) {
        TimeValue iteration = TimeValue.milliseconds(plan.window().toMillis() / 2);
        Options options = new OptionsBuilder()
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .warmupIterations(plan.rounds())
                .warmupTime(iteration)
                .measurementIterations(plan.rounds())
                .measurementTime(iteration)
                .forks(forks)
                .param("folder", folder.toString())
                .shouldFailOnError(true)
                .build();
        try {
            return new Runner(options, OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL)).run();
        } catch (RunnerException e) {
            throw new BenchmarkException("JMH failed: " + e.getMessage(), e);
        }
    }
}
