package dev.sluice.fabric.internal.client;

import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Wallet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An X.509 identity on the network.
 *
 * @param certificate in PEM
 * @param holder what its account is made of
 * @param wallet its keys
 */
public record Member(Bytes certificate, Holder holder, Wallet wallet) {
    /** Reads the MSP folder that the settings name. Throws {@link ConfigException}. */
    public static Member load(Settings settings, Optional<Wallet> own) {
        Path folder = Path.of(settings.require("msp"));
        String mspId = settings.require("msp-id");
        List<Path> certificates = files(folder.resolve("signcerts"));
        if (certificates.size() != 1) {
            throw new ConfigException("the setting \"msp\" must name a folder with one certificate in signcerts, but "
                    + folder + " has " + certificates.size());
        }
        try {
            byte[] certificate = Holder.barePem(Files.readAllBytes(certificates.get(0)));
            Holder holder = Holder.of(mspId, certificate);
            // A folder keeps its old keys after a renewal, so the right one has to be looked for.
            Wallet wallet = own.map(Stream::of)
                    .orElseGet(() -> keyFiles(settings, folder).stream()
                            .map(file -> FileWallet.read(file, settings.find("password"))))
                    .filter(candidate -> candidate.accountKey().publicKey().equals(holder.key()))
                    .findFirst()
                    .orElseThrow(() -> new ConfigException((own.isPresent()
                                    ? "the wallet's account key does not belong"
                                    : "no key in the keystore belongs")
                            + " to the certificate " + certificates.get(0)));
            return new Member(Bytes.of(certificate), holder, wallet);
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException("cannot use the certificate " + certificates.get(0) + ": " + e.getMessage(), e);
        }
    }

    private static List<Path> keyFiles(Settings settings, Path folder) {
        return settings.find("keystore")
                .map(file -> List.of(Path.of(file)))
                .orElseGet(() -> files(folder.resolve("keystore")));
    }

    private static List<Path> files(Path folder) {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> Files.isRegularFile(file)
                            && !file.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new ConfigException(
                    "the setting \"msp\" must name an MSP folder, but " + folder + " cannot be read", e);
        }
    }
}
