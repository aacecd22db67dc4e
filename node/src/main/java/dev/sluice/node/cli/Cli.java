package dev.sluice.node.cli;

import dev.sluice.node.config.Durations;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.proto.v1.Money;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
        name = "sluice",
        description = "Runs a state-channel node, and uses one. Start with \"sluice dev\".",
        mixinStandardHelpOptions = true,
        versionProvider = Cli.Version.class,
        scope = ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        subcommands = {
            RunCommands.Dev.class,
            InitCommand.class,
            DeployCommand.class,
            RunCommands.Serve.class,
            SessionCommand.class,
            ContactsCommand.class,
            OpenCommand.class,
            OfferCommands.Offers.class,
            OfferCommands.Accept.class,
            OfferCommands.Refuse.class,
            PayCommands.Pay.class,
            PayCommands.Request.class,
            ChannelCommands.Channels.class,
            ChannelCommands.TopUp.class,
            ChannelCommands.Withdraw.class,
            ChannelCommands.Close.class,
            WatchCommand.class,
            Cli.Completion.class
        })
public final class Cli {
    private final Map<String, String> environment;

    private Cli(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Runs one command, and returns its exit code. */
    public static int run(Map<String, String> environment, PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Cli(environment))
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(Duration.class, explained(Durations::parse))
                .registerConverter(Endpoint.class, explained(Endpoint::parse))
                .registerConverter(Money.class, Cli::money)
                .setParameterExceptionHandler((failure, unused) -> {
                    err.println("sluice: " + Text.printable(String.valueOf(failure.getMessage())));
                    CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
                    err.println(
                            "See \"" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help\".");
                    return Failure.Exit.BAD_INPUT.code();
                });
        line.getCommandSpec()
                .usageMessage()
                .exitCodeListHeading("%nExit codes:%n")
                .exitCodeList(Failure.Exit.meanings());
        int code = line.execute(args);
        out.flush();
        err.flush();
        return code;
    }

    Map<String, String> environment() {
        return environment;
    }

    private static Money money(String text) {
        String[] parts = text.split(":", 2);
        return Money.newBuilder()
                .setAmount(parts[0])
                .setCurrency(parts.length > 1 ? parts[1] : "")
                .build();
    }

    private static <T> CommandLine.ITypeConverter<T> explained(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Cli.class.getPackage().getImplementationVersion();
            return new String[] {"sluice " + (version == null ? "(built from source)" : version)};
        }
    }

    @Command(name = "completion", description = "Prints a script for bash or zsh: source <(sluice completion)")
    static final class Completion extends BaseCommand {
        @Override
        void run() {
            CommandLine root = spec().root().commandLine();
            root.getOut().print(AutoComplete.bash(root.getCommandName(), root));
        }
    }
}
