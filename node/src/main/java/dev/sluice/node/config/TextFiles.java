package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Small text files, as editors and shells on any system save them. */
public final class TextFiles {
    /** The largest file that is read. */
    static final int MAX_BYTES = 3 << 20;

    private TextFiles() {}

    /** The text, without a byte-order mark and with plain line ends. The encoding is UTF-8, UTF-16 or UTF-32. */
    public static String read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw failure("read", file, e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new ConfigException(file + ": the file is larger than 3 MiB");
        }
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean malformed = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replaceAll("\r*\n|\r", "\n");
        if (malformed) {
            throw new ConfigException(file + ":" + lineOf(text, text.length()) + ": this line is not valid "
                    + charset.name() + "; save the file as UTF-8");
        }
        return text.replaceFirst("^\uFEFF+", "");
    }

    /** The first line of a file that holds a password or a token. */
    public static String firstLine(Path file) {
        return read(file).lines().findFirst().orElse("");
    }

    /** Replaces the file in one step, so that a crash leaves the old text or the new. Only its owner can read it. */
    public static void write(Path file, String text) {
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = Files.createDirectories(target.resolve("..").normalize());
            Path draft = Files.createTempFile(folder, "." + target.getFileName(), ".tmp");
            try {
                Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
            syncFolder(folder);
        } catch (IOException e) {
            throw failure("write", file, e);
        }
    }

    /** An error that says what could not be done to the file, and why. */
    public static ConfigException failure(String verb, Path file, IOException cause) {
        String reason = cause instanceof NoSuchFileException
                ? "there is no such file"
                : cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
        return new ConfigException("cannot " + verb + " " + file + ": " + reason, cause);
    }

    static long lineOf(String text, int index) {
        return 1 + text.chars().limit(index).filter(c -> c == '\n').count();
    }

    private static void syncFolder(Path folder) throws IOException {
        // Windows cannot open a folder, and makes a rename durable by itself.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }

    /** YAML's own rule: a byte-order mark, or else the zero bytes around the first character. */
    private static Charset charsetOf(byte[] bytes) {
        boolean wide = bytes.length >= 4;
        if (wide && bytes[0] == 0 && bytes[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (wide && bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            return StandardCharsets.UTF_16BE;
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
