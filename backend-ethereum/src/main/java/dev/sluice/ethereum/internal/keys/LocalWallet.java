package dev.sluice.ethereum.internal.keys;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/** An account key in this process. Channel keys are derived from it, so nothing secret has to be stored. */
public final class LocalWallet implements Wallet {
    /** Changing this loses every open channel. */
    private static final byte[] SALT = "sluice channel key 1".getBytes(StandardCharsets.US_ASCII);

    private final byte[] secret;
    private final Signer accountKey;

    public LocalWallet(byte[] secret) {
        this.secret = secret.clone();
        this.accountKey = Secp256k1.signer(Bytes.of(secret));
    }

    /** The wallet of whichever one of a keystore, a phrase and a bare key the settings hold. */
    public static LocalWallet of(Settings settings) {
        List<String> given = Stream.of("keystore", "mnemonic", "private-key")
                .filter(name -> settings.find(name).isPresent())
                .toList();
        if (given.size() != 1) {
            throw new ConfigException(
                    "exactly one of the settings \"keystore\", \"mnemonic\" and \"private-key\" must give the account's"
                            + " key" + (given.isEmpty() ? "" : ", not " + String.join(" and ", given)));
        }
        String name = given.get(0);
        try {
            return new LocalWallet(secret(name, settings));
        } catch (InvalidPathException e) {
            throw new ConfigException("the setting \"keystore\" is not a path");
        } catch (IllegalArgumentException e) {
            throw new ConfigException("the setting \"" + name + "\" holds no valid key: " + e.getMessage());
        }
    }

    public static byte[] newSecret() {
        byte[] secret = new byte[32];
        do {
            new SecureRandom().nextBytes(secret);
        } while (!Secp256k1.isPrivateKey(Bytes.of(secret)));
        return secret;
    }

    public static Bytes addressOf(byte[] secret) {
        return Secp256k1.address(Secp256k1.signer(Bytes.of(secret)).publicKey());
    }

    @Override
    public Signer accountKey() {
        return accountKey;
    }

    @Override
    public Signer channelKey(Bytes seed) {
        HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret, SALT, seed.toArray()));
        byte[] key = new byte[32];
        do {
            hkdf.generateBytes(key, 0, key.length);
        } while (!Secp256k1.isPrivateKey(Bytes.of(key)));
        return Secp256k1.signer(Bytes.of(key));
    }

    private static byte[] secret(String name, Settings settings) {
        String value = settings.require(name);
        return switch (name) {
            case "keystore" ->
                Keystore.read(Path.of(value), settings.require("password").toCharArray());
            case "mnemonic" ->
                Phrase.secret(value, settings.find("mnemonic-passphrase").orElse(""), (int)
                        settings.number("account-index", 0, 0, Integer.MAX_VALUE));
            default -> Bytes.fromHex(value).toArray();
        };
    }
}
