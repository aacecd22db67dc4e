package dev.sluice.node.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a session's key and its password are. Nothing is read until they are asked for. */
public final class KeyConfig {
    private final Value keystore;
    private final Value address;
    private final Value password;
    private final Value passwordFile;
    private final Value passwordEnv;
    private final Path base;

    /** Reads our keys at the top of the file, or perun-node's under {@code user}. */
    KeyConfig(Section root, Section user, Path folder, Path nodeFolder) {
        Section wallet = user.get("onChainWallet").section();
        keystore = SessionConfig.either(root.get("keystore"), wallet.get("keystorePath"));
        password = SessionConfig.either(root.get("password"), wallet.get("password"));
        passwordFile = root.get("passwordFile");
        passwordEnv = root.get("passwordEnv");
        address = user.get("onChainAddr");
        wallet.warnOfOthers();
        boolean fromNodeFolder = keystore.path(folder).filter(Files::exists).isEmpty()
                && wallet.get("keystorePath")
                        .path(nodeFolder)
                        .filter(Files::exists)
                        .isPresent();
        base = fromNodeFolder ? nodeFolder : folder;
    }

    /** Where the file's relative paths start. Those that perun-node generates start at the node file's folder. */
    Path base() {
        return base;
    }

    /** The account that the file says the key has, if it says so. */
    public Value address() {
        return address;
    }

    /** The key file, if one is named. In a folder of key files, as geth keeps them, the account picks one. */
    Optional<Path> keystore() {
        return keystore.path(base).map(path -> {
            if (!Files.exists(path)) {
                throw keystore.error(path + " does not exist");
            }
            return Files.isDirectory(path) && address.isSet() ? find(path) : path;
        });
    }

    /** The password, if the file holds it or says where it is. */
    Optional<String> password() {
        if (passwordEnv.isSet()) {
            String fromEnvironment = System.getenv(passwordEnv.text());
            if (fromEnvironment == null) {
                throw passwordEnv.error("the environment has no " + passwordEnv.text());
            }
            return Optional.of(fromEnvironment);
        }
        if (password.isWritten()) {
            return Optional.of(password.secret());
        }
        return passwordFile.path(base).map(TextFiles::firstLine);
    }

    private Path find(Path folder) {
        String digits = address.text().toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
        try (Stream<Path> listing = Files.list(folder)) {
            List<Path> files = listing.filter(Files::isRegularFile).sorted().toList();
            return files.stream()
                    .filter(file ->
                            file.toString().toLowerCase(Locale.ROOT).matches(".*\\Q" + digits + "\\E(\\.json)?"))
                    .findFirst()
                    .or(() -> files.size() == 1 ? Optional.of(files.get(0)) : Optional.empty())
                    .orElseThrow(() -> address.error("no key file in " + folder + " is named after this address"));
        } catch (IOException e) {
            throw TextFiles.failure("list", folder, e);
        }
    }
}
