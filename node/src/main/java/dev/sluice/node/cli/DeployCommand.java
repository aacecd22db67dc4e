package dev.sluice.node.cli;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.NodeFileEditor;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "deploy",
        description = {
            "Puts an adjudicator on the chain, and adds its settings to the node file.",
            "Everyone who is to share channels needs the same ones."
        })
final class DeployCommand extends KeyCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "NODE",
            description = "The node file, or its folder. Default: this folder.")
    private Path node = Path.of("");

    @Option(
            names = {"-u", "--user"},
            paramLabel = "USER",
            description = "The session file or folder of the user who pays. Default: the node's first.")
    private @Nullable Path user;

    @Override
    void run() {
        Path nodeFile = NodeConfig.fileIn(node);
        NodeConfig config = NodeConfig.read(nodeFile);
        if (config.chain().settings().containsKey("adjudicator")) {
            throw new ConfigException(nodeFile + " names an adjudicator already. Channels belong to theirs for good,"
                    + " so close them all before you remove that setting");
        }
        if (user == null && config.sessions().isEmpty()) {
            throw new ConfigException(nodeFile + " lists no session; say with --user who pays");
        }
        SessionConfig session =
                SessionConfig.read(user == null ? config.sessions().get(0) : SessionConfig.fileIn(user), config);
        Settings settings = Settings.of(session.backendSettings(this::password));
        progress("Waiting for the chain to take the adjudicator");
        Map<String, String> added =
                new TreeMap<>(Plugins.backend(session.chain().backend()).deploy(settings));
        List<String> lines = new ArrayList<>();
        boolean saved = NodeFileEditor.addChainSettings(nodeFile, added);
        lines.add(
                saved
                        ? "Deployed. These are now under \"chain\" in " + nodeFile + ":"
                        : "Deployed. Put these under \"chain\" in " + nodeFile + ":");
        added.forEach((name, value) -> lines.add("  " + name + ": " + value));
        printFields(added, lines);
    }
}
