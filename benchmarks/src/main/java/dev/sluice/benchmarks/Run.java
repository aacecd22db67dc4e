package dev.sluice.benchmarks;

import dev.sluice.benchmarks.micro.Micro;
import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Plan;
import dev.sluice.benchmarks.scale.Figure;
import dev.sluice.benchmarks.scale.Part;
import dev.sluice.benchmarks.throughput.Case;
import dev.sluice.benchmarks.throughput.Chart;
import dev.sluice.benchmarks.throughput.Comparison;
import dev.sluice.benchmarks.throughput.GoPerun;
import dev.sluice.benchmarks.throughput.Limit;
import dev.sluice.benchmarks.throughput.Report;
import dev.sluice.benchmarks.throughput.Result;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;

/** One invocation: what was asked for, measured and reported. */
final class Run {
    private final Arguments arguments;
    private final Plan plan;
    private final Path module;
    private final Path folder;
    private final PrintStream out;

    /** {@code module} is the folder of the benchmarks' sources. */
    Run(Arguments arguments, Plan plan, Path module, PrintStream out) {
        this.arguments = arguments;
        this.plan = plan;
        this.module = module;
        this.folder = arguments.folder != null ? arguments.folder : module.resolve("target");
        this.out = out;
    }

    void execute() throws IOException, ParseException {
        if (arguments.profile == null) {
            measure();
            return;
        }
        try (Recording recording = new Recording(Configuration.getConfiguration("profile"))) {
            // People pass recordings around, and the environment may hold secrets.
            recording.disable("jdk.InitialEnvironmentVariable");
            recording.disable("jdk.SystemProcess");
            recording.start();
            try {
                measure();
            } finally {
                recording.dump(arguments.profile);
            }
        }
    }

    private void measure() throws IOException {
        Runtime runtime = Runtime.getRuntime();
        out.println("Java " + Runtime.version() + ", " + runtime.availableProcessors() + " cores, a heap of up to "
                + (runtime.maxMemory() >> 20) + " MiB, stores on "
                + Files.getFileStore(folder).type());
        if (arguments.jmh) {
            Micro.run(plan, folder, 1, out);
        } else if (arguments.parts.isEmpty()) {
            throughput();
        } else {
            scale();
        }
    }

    private void throughput() throws IOException {
        GoPerun peer = buildPeer();
        Limit limit = Limit.measure(plan.window(), folder);
        out.println("The limit: " + limit);
        out.println();
        out.println(Report.header());
        Comparison comparison = new Comparison(plan, folder, limit, peer);
        List<Result> results = new ArrayList<>();
        for (Case chosen : arguments.cases) {
            Result result = comparison.run(chosen);
            results.add(result);
            out.println(Report.row(result));
        }
        if (peer != null) {
            out.println();
            out.println("The peer, which never flushes: " + peer.versions());
        }
        write(arguments.json, Report.json(results));
        write(arguments.chart, Chart.svg(results));
    }

    private @Nullable GoPerun buildPeer() {
        if (arguments.alone) {
            return null;
        }
        out.println("Building the go-perun peer, which takes a few minutes the first time");
        try {
            return GoPerun.build(module.resolve("go-perun"), module.resolve("target/go-perun-peer"));
        } catch (BenchmarkException e) {
            out.println("go-perun cannot be built, so this run compares with the limit alone. It needs Go and a C"
                    + " compiler. " + e.getMessage());
            return null;
        }
    }

    private void scale() throws IOException {
        out.println();
        out.println(Figure.header());
        List<Figure> figures = new ArrayList<>();
        for (Part part : arguments.parts) {
            part.run(plan, folder, figure -> {
                figures.add(figure);
                out.println(figure.row());
            });
        }
        write(arguments.json, Figure.json(figures));
    }

    private static void write(@Nullable Path file, String text) throws IOException {
        if (file != null) {
            Files.writeString(file, text);
        }
    }
}
