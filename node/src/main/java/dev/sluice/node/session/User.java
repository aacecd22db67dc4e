package dev.sluice.node.session;

import dev.sluice.node.config.TextFiles;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A user of the node, whether the session is open or not.
 *
 * @param file the session file, in its real folder
 */
public record User(Path file) {
    /** The user of this session file, by whatever path it is reached. */
    public static User of(Path sessionFile) {
        try {
            Path folder = sessionFile.toAbsolutePath().resolve("..").normalize();
            return new User(folder.toRealPath().resolve(String.valueOf(sessionFile.getFileName())));
        } catch (IOException e) {
            throw TextFiles.failure("read", sessionFile, e);
        }
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
