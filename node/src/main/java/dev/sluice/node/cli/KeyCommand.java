package dev.sluice.node.cli;

import dev.sluice.node.config.TextFiles;
import java.io.Console;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that needs keystore passwords. None is ever an argument, which other users of the machine could read. */
abstract class KeyCommand extends BaseCommand {
    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "Its first line is the keystore's password. Default: $SLUICE_PASSWORD, or a prompt.")
    @Nullable
    Path passwordFile;

    /** The password from the file or the environment. */
    Optional<String> givenPassword() {
        return Optional.ofNullable(passwordFile).map(TextFiles::firstLine).or(() -> environment("SLUICE_PASSWORD"));
    }

    Optional<String> password(String alias) {
        return givenPassword().or(() -> prompt("Password for " + alias + ": "));
    }

    static Optional<String> prompt(String question) {
        Console console = System.console();
        return Optional.ofNullable(console == null ? null : console.readPassword("%s", question))
                .map(String::new);
    }
}
