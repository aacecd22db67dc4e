package dev.sluice.node.cli;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Struct;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Values;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command shares. Results go to standard output; progress and errors go to standard error. */
abstract class BaseCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--json", description = "Print one line of JSON for each result or error.")
    private boolean json;

    abstract void run();

    @Override
    public Integer call() {
        try {
            Logs.toStandardError();
            run();
            return Failure.Exit.DONE.code();
        } catch (RuntimeException e) {
            Failure failure = Failure.of(e);
            String message = String.valueOf(failure.getMessage());
            Struct report = struct(Map.of("error", message)).toBuilder()
                    .putFields("exitCode", Values.of(failure.exit().code()))
                    .build();
            spec().commandLine().getErr().println(json ? toJson(report) : "sluice: " + Text.printable(message));
            return failure.exit().code();
        }
    }

    CommandSpec spec() {
        return Objects.requireNonNull(spec);
    }

    Optional<String> environment(String name) {
        return Optional.ofNullable(
                ((Cli) spec().root().userObject()).environment().get(name));
    }

    /** Prints the result as JSON, or else these lines. It returns false once nobody reads the output. */
    boolean print(Message result, List<String> lines) {
        PrintWriter out = spec().commandLine().getOut();
        (json ? List.of(toJson(result)) : lines.stream().map(Text::printable).toList()).forEach(out::println);
        return !out.checkError();
    }

    void printFields(Map<String, String> result, List<String> lines) {
        print(struct(result), lines);
    }

    void progress(String line) {
        if (!json) {
            spec().commandLine().getErr().println(Text.printable(line));
            spec().commandLine().getErr().flush();
        }
    }

    private static Struct struct(Map<String, String> fields) {
        Struct.Builder struct = Struct.newBuilder();
        fields.forEach((name, text) -> struct.putFields(name, Values.of(text)));
        return struct.build();
    }

    private static String toJson(Message message) {
        try {
            return JsonFormat.printer()
                    .alwaysPrintFieldsWithNoPresence()
                    .omittingInsignificantWhitespace()
                    .print(message);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("only messages of unknown types fail to print", e);
        }
    }
}
