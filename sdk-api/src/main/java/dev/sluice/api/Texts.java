package dev.sluice.api;

import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import java.nio.charset.StandardCharsets;

/** The one check for short texts that callers hand in. */
final class Texts {
    private Texts() {}

    static String limited(String text, String what) {
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException(what + " is not valid Unicode");
        }
        if (Bytes.utf8(text).size() > Limits.MAX_TEXT_BYTES) {
            throw new IllegalArgumentException(what + " has at most 256 bytes in UTF-8");
        }
        return text;
    }

    static String name(String text, String what) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException(what + " cannot be empty");
        }
        return limited(text, what);
    }
}
