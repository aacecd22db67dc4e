package dev.sluice.node.cli;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.config.YamlFiles;
import dev.sluice.spi.BackendProvider;
import dev.sluice.spi.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = {
            "Makes a user's key, session file and token, and a node file that serves them.",
            "It overwrites nothing: beside a session file that exists, it only adds a missing token."
        })
final class InitCommand extends KeyCommand {
    private static final String KEYSTORE = "keystore.json";

    @Parameters(arity = "0..1", paramLabel = "FOLDER", description = "Where to put them. Default: this folder.")
    private Path folder = Path.of("");

    @Option(names = "--alias", paramLabel = "NAME", description = "The user's name. Default: the folder's.")
    private @Nullable String alias;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "ethereum, fabric or sim. Default: ${DEFAULT-VALUE}.")
    private String backend = "ethereum";

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting of the backend, such as rpc-url=URL.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--keystore", paramLabel = "FILE", description = "Use this key file, and make no new key.")
    private @Nullable Path keystore;

    @Option(names = "--no-key", description = "Make no key, because a setting names it, as msp does for fabric.")
    private boolean noKey;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Where peers connect. Default: ${DEFAULT-VALUE}.")
    private String listen = "127.0.0.1:5751";

    @Option(names = "--api", paramLabel = "HOST:PORT", description = "Where gRPC is served. Default: ${DEFAULT-VALUE}.")
    private Endpoint api = NodeConfig.DEFAULT_API;

    @Option(
            names = "--join",
            paramLabel = "NODE",
            description = "Make a user for the node with this file or folder, and no node file.")
    private @Nullable Path join;

    @Override
    void run() {
        Path sessionFile = Files.isRegularFile(folder) ? folder : folder.resolve(SessionConfig.FILE_NAME);
        Path tokenFile = Companions.of(sessionFile, Companions.TOKEN);
        if (Files.exists(sessionFile) && !Files.exists(tokenFile)) {
            Companions.ensureToken(sessionFile);
            printFields(Map.of("tokenFile", tokenFile.toString()), List.of("Wrote " + tokenFile + "."));
            return;
        }
        Path nodeFile = join == null ? folder.resolve(NodeConfig.FILE_NAME) : NodeConfig.fileIn(join);
        requireAbsent(sessionFile);
        Optional<NodeConfig> node = Optional.ofNullable(join).map(unused -> NodeConfig.read(nodeFile));
        if (node.isEmpty()) {
            requireAbsent(nodeFile);
        }
        BackendProvider provider =
                Plugins.backend(node.map(config -> config.chain().backend()).orElse(backend));
        String name = Aliases.check(
                alias != null
                        ? alias
                        : String.valueOf(folder.toAbsolutePath().normalize().getFileName()));
        Map<String, Object> session = new LinkedHashMap<>();
        session.put("alias", name);
        session.put("listen", Endpoint.busAddress(listen));
        if (keystore != null || !noKey) {
            session.put("keystore", keystore == null ? KEYSTORE : existing(keystore));
        }
        if (node.isPresent() && !settings.isEmpty()) {
            session.put("chain", settings);
        }
        Optional.ofNullable(passwordFile).ifPresent(file -> session.put("passwordFile", existing(file)));

        Map<String, String> result = new LinkedHashMap<>();
        List<String> lines = new ArrayList<>();
        if (keystore == null && !noKey) {
            result.put("account", makeKey(provider, name));
            lines.add("Account: " + result.get("account"));
            lines.add("Back up " + folder.resolve(KEYSTORE) + " and its password: they are the only way to the money.");
        }
        YamlFiles.write(sessionFile, session);
        Companions.ensureToken(sessionFile);
        if (node.isPresent()) {
            TextFiles.write(Companions.addressFile(sessionFile), node.get().apiTarget() + "\n");
            lines.add("Next, list it under \"sessions\" in " + nodeFile + ", or if it lies in that node's sessionDir,");
            lines.add("run: sluice session open -u " + sessionFile);
        } else {
            writeNode(nodeFile);
            lines.add("Next, check the chain's settings in " + nodeFile + " and run: sluice serve " + nodeFile);
        }
        result.put("sessionFile", sessionFile.toString());
        result.put("tokenFile", tokenFile.toString());
        printFields(result, lines);
    }

    private String makeKey(BackendProvider provider, String name) {
        Path file = folder.resolve(KEYSTORE);
        requireAbsent(file);
        String password = givenPassword().orElseGet(() -> promptTwice(name));
        if (password.isEmpty()) {
            throw new ConfigException("the password is empty");
        }
        try {
            Files.createDirectories(folder.toAbsolutePath());
        } catch (IOException e) {
            throw TextFiles.failure("make", folder, e);
        }
        return provider.createKeystore(file, password.toCharArray()).toString();
    }

    private void writeNode(Path file) {
        Map<String, Object> node = new LinkedHashMap<>();
        node.put("backend", backend);
        if (!settings.isEmpty()) {
            node.put("chain", settings);
        }
        node.put("api", api.toString());
        node.put("sessions", List.of(SessionConfig.FILE_NAME));
        YamlFiles.write(file, node);
    }

    private static String promptTwice(String name) {
        String password = prompt("New password for " + name + ": ")
                .orElseThrow(() -> new ConfigException(
                        "there is no terminal to ask for a password at; use --password-file or SLUICE_PASSWORD"));
        if (!prompt("The same again: ").equals(Optional.of(password))) {
            throw new ConfigException("the two passwords differ");
        }
        return password;
    }

    private static String existing(Path file) {
        if (!Files.exists(file)) {
            throw new ConfigException(file + " does not exist");
        }
        return file.toAbsolutePath().normalize().toString();
    }

    private static void requireAbsent(Path file) {
        if (Files.exists(file)) {
            throw new ConfigException(file + " exists already, and is left as it is");
        }
    }
}
