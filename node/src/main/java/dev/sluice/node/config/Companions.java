package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The files beside a session file that share its name: the user's token, and the address of the node that serves it. */
public final class Companions {
    /** How the name of a token file ends. */
    public static final String TOKEN = ".token";

    private static final SecureRandom RANDOM = new SecureRandom();

    private Companions() {}

    /** The file with another ending. */
    public static Path of(Path sessionFile, String ending) {
        return sessionFile.resolveSibling(
                String.valueOf(sessionFile.getFileName()).replaceFirst("\\.[^.]*$", "") + ending);
    }

    /** Where a node leaves its API's address for the command line. */
    public static Path addressFile(Path sessionFile) {
        return of(sessionFile, ".address");
    }

    /** The user's token, made now if there is none. */
    public static String ensureToken(Path sessionFile) {
        Path file = of(sessionFile, TOKEN);
        if (!Files.exists(file)) {
            TextFiles.write(file, randomHex(32) + "\n");
        }
        return readToken(file);
    }

    /** The token in a file. */
    public static String readToken(Path file) {
        return checkToken(TextFiles.firstLine(file).strip(), file + ":1");
    }

    /** Refuses a token that is short enough to guess, or that a header cannot carry. */
    public static String checkToken(String token, String origin) {
        if (!token.matches("[!-~]{32,256}")) {
            throw new ConfigException(origin + ": a token is 32 to 256 ASCII characters without spaces");
        }
        return token;
    }

    /** This many unguessable bytes, as hexadecimal digits. */
    public static String randomHex(int size) {
        byte[] bytes = new byte[size];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
