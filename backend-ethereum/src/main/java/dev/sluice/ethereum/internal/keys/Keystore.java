package dev.sluice.ethereum.internal.keys;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import org.bouncycastle.crypto.StreamCipher;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.SICBlockCipher;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.util.Strings;
import org.web3j.crypto.Hash;

/** Key files in version 3 of the Web3 Secret Storage format. */
public final class Keystore {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_FILE_BYTES = 64 << 10;
    private static final int MAX_PBKDF2_ROUNDS = 10_000_000;
    /** The work of geth's standard setting in a quarter of its memory, so that a 256 MB heap can open the file. */
    private static final int SCRYPT_N = 1 << 16;

    private static final int SCRYPT_P = 4;

    private Keystore() {}

    /** The secret key in the file. */
    public static byte[] read(Path file, char[] password) {
        try (InputStream in = Files.newInputStream(file)) {
            return decrypt(JSON.readTree(in.readNBytes(MAX_FILE_BYTES)), password);
        } catch (NoSuchFileException e) {
            throw new ConfigException("the keystore " + file + " does not exist");
        } catch (JsonProcessingException e) {
            // The parser's message quotes the file, which may be a bare key.
            throw new ConfigException("the keystore " + file + " is not a JSON key file");
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException("the keystore " + file + " cannot be opened: " + e.getMessage(), e);
        }
    }

    /** Writes a new file that only its owner can read. */
    public static void create(Path file, char[] password, byte[] secret, Bytes address) {
        FileAttribute<?>[] ownerOnly =
                file.getFileSystem().supportedFileAttributeViews().contains("posix")
                        ? new FileAttribute<?>[] {
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                        }
                        : new FileAttribute<?>[0];
        try {
            ByteBuffer json = ByteBuffer.wrap(JSON.writeValueAsBytes(encrypt(secret, address, password)));
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try (FileChannel out = FileChannel.open(
                    file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownerOnly)) {
                while (json.hasRemaining()) {
                    out.write(json);
                }
                out.force(true);
            }
        } catch (FileAlreadyExistsException e) {
            throw new ConfigException(e.getFile() + " exists already, and a keystore never replaces a file");
        } catch (IOException e) {
            throw new ConfigException("the keystore " + file + " cannot be written: " + e, e);
        }
    }

    private static ObjectNode encrypt(byte[] secret, Bytes address, char[] password) {
        SecureRandom random = new SecureRandom();
        byte[] salt = new byte[32];
        byte[] iv = new byte[16];
        random.nextBytes(salt);
        random.nextBytes(iv);
        HexFormat hex = HexFormat.of();
        ObjectNode file = JSON.createObjectNode()
                .put("version", 3)
                .put("id", UUID.randomUUID().toString())
                .put("address", address.toHex());
        ObjectNode crypto =
                file.putObject("crypto").put("cipher", "aes-128-ctr").put("kdf", "scrypt");
        crypto.putObject("cipherparams").put("iv", hex.formatHex(iv));
        crypto.putObject("kdfparams")
                .put("dklen", 32)
                .put("n", SCRYPT_N)
                .put("r", 8)
                .put("p", SCRYPT_P)
                .put("salt", hex.formatHex(salt));
        byte[] key = deriveKey(crypto, password);
        byte[] ciphertext = aesCtr(key, iv, secret);
        crypto.put("ciphertext", hex.formatHex(ciphertext)).put("mac", hex.formatHex(mac(key, ciphertext)));
        return file;
    }

    private static byte[] decrypt(JsonNode file, char[] password) {
        // Early MyEtherWallet and ethers files capitalise this name.
        JsonNode crypto = file.has("crypto") ? file.path("crypto") : file.path("Crypto");
        require(file.path("version").asInt() == 3, "it is not a version 3 key file");
        require(crypto.path("cipher").asText().equals("aes-128-ctr"), "its cipher is not aes-128-ctr");
        byte[] ciphertext = bytes(crypto, "ciphertext");
        byte[] iv = bytes(crypto.path("cipherparams"), "iv");
        require(iv.length == 16 && ciphertext.length <= 32, "its iv or ciphertext has the wrong size");
        byte[] key = deriveKey(crypto, password);
        require(MessageDigest.isEqual(mac(key, ciphertext), bytes(crypto, "mac")), "the password is wrong");
        // Old versions of geth left out a key's leading zeros.
        byte[] secret = new byte[32];
        System.arraycopy(aesCtr(key, iv, ciphertext), 0, secret, 32 - ciphertext.length, ciphertext.length);
        if (file.hasNonNull("address")) {
            // The MAC does not cover the iv, so damage there would silently give another key.
            require(
                    LocalWallet.addressOf(secret).equals(Bytes.of(bytes(file, "address"))),
                    "its key does not belong to its address, so it is damaged");
        }
        return secret;
    }

    private static byte[] deriveKey(JsonNode crypto, char[] password) {
        JsonNode params = crypto.path("kdfparams");
        byte[] salt = bytes(params, "salt");
        byte[] text = Strings.toUTF8ByteArray(password);
        require(params.path("dklen").asInt() >= 32, "its dklen is below 32");
        if (crypto.path("kdf").asText().equals("scrypt")) {
            return Kdf.scrypt(
                    text,
                    salt,
                    params.path("n").asInt(),
                    params.path("r").asInt(),
                    params.path("p").asInt());
        }
        int rounds = params.path("c").asInt();
        require(crypto.path("kdf").asText().equals("pbkdf2"), "its kdf is neither scrypt nor pbkdf2");
        require(params.path("prf").asText().equals("hmac-sha256"), "its prf is not hmac-sha256");
        require(rounds >= 1 && rounds <= MAX_PBKDF2_ROUNDS, "pbkdf2 takes 1 to 10,000,000 rounds");
        return Kdf.pbkdf2(text, salt, rounds, 32);
    }

    private static byte[] mac(byte[] key, byte[] ciphertext) {
        return Hash.sha3(org.bouncycastle.util.Arrays.concatenate(Arrays.copyOfRange(key, 16, 32), ciphertext));
    }

    private static byte[] aesCtr(byte[] key, byte[] iv, byte[] input) {
        StreamCipher cipher = SICBlockCipher.newInstance(AESEngine.newInstance());
        cipher.init(true, new ParametersWithIV(new KeyParameter(key, 0, 16), iv));
        byte[] output = new byte[input.length];
        cipher.processBytes(input, 0, input.length, output, 0);
        return output;
    }

    private static byte[] bytes(JsonNode parent, String name) {
        require(
                parent.path(name).asText().matches("(0x)?([0-9a-fA-F]{2})++"),
                "its " + name + " is missing or malformed");
        return Bytes.fromHex(parent.path(name).asText()).toArray();
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
