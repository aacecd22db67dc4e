package dev.sluice.sim;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.generators.SCrypt;

/** A wallet's secret in a file of one line, under scrypt and AES-256-GCM. */
final class Keystore {
    private static final String HEADER = "sluice-sim-keystore 1";
    private static final Pattern LINE = Pattern.compile(HEADER + " ([0-9a-f]{32}) ([0-9a-f]{24}) ([0-9a-f]{96})");
    private static final int MAX_FILE_BYTES = 1024;
    private static final int SALT_BYTES = 16;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;
    private static final int KEY_BYTES = 32;
    private static final int SCRYPT_COST = 1 << 15;
    private static final int SCRYPT_BLOCK_SIZE = 8;

    private Keystore() {}

    static void write(Path file, String password, Bytes secret) {
        Bytes salt = SimWallet.random(SALT_BYTES);
        Bytes nonce = SimWallet.random(NONCE_BYTES);
        Bytes sealed = crypt(Cipher.ENCRYPT_MODE, password, salt, nonce, secret).orElseThrow();
        String line = String.join(" ", HEADER, salt.toHex(), nonce.toHex(), sealed.toHex()) + "\n";
        try (FileChannel out = FileChannel.open(
                file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownerOnly(file))) {
            ByteBuffer bytes = StandardCharsets.US_ASCII.encode(line);
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
            out.force(true);
        } catch (FileAlreadyExistsException e) {
            throw new ConfigException("the keystore " + file + " exists already", e);
        } catch (IOException e) {
            throw new ConfigException("cannot write the keystore " + file + ": " + e, e);
        }
    }

    static Bytes read(Path file, String password) {
        Matcher parts;
        try (InputStream in = Files.newInputStream(file)) {
            parts = LINE.matcher(new String(in.readNBytes(MAX_FILE_BYTES), StandardCharsets.US_ASCII).strip());
        } catch (IOException e) {
            throw new ConfigException("cannot read the keystore " + file + ": " + e, e);
        }
        if (!parts.matches()) {
            throw new ConfigException(file + " is not a sim keystore of version 1");
        }
        return crypt(
                        Cipher.DECRYPT_MODE,
                        password,
                        Bytes.fromHex(parts.group(1)),
                        Bytes.fromHex(parts.group(2)),
                        Bytes.fromHex(parts.group(3)))
                .orElseThrow(() -> new ConfigException(
                        "the password of the keystore " + file + " is wrong, or the file is damaged"));
    }

    private static Optional<Bytes> crypt(int mode, String password, Bytes salt, Bytes nonce, Bytes input) {
        byte[] key = SCrypt.generate(
                Bytes.utf8(password).toArray(), salt.toArray(), SCRYPT_COST, SCRYPT_BLOCK_SIZE, 1, KEY_BYTES);
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(TAG_BITS, nonce.toArray()));
            return Optional.of(Bytes.of(cipher.doFinal(input.toArray())));
        } catch (AEADBadTagException e) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java platform lacks AES-256-GCM", e);
        }
    }

    private static FileAttribute<?>[] ownerOnly(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }
}
