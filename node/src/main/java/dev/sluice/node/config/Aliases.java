package dev.sluice.node.config;

import java.text.Normalizer;
import java.util.Locale;

/** The names that users give each other. Letter case and the way an accent is encoded make no difference. */
public final class Aliases {
    /** What the user is called in perun-node's API, and so no contact can be. */
    public static final String SELF = "self";

    private Aliases() {}

    /** The alias in its normal form. */
    public static String check(String text) {
        String alias = Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("\\p{Zs}+", " ")
                .strip();
        if (!alias.matches("[^\\p{C}\\p{Zl}\\p{Zp}\uFFFD]{1,64}")) {
            throw new IllegalArgumentException("an alias is 1 to 64 printable characters");
        }
        return alias;
    }

    /** What two spellings of one alias have in common. */
    public static String fold(String alias) {
        return Normalizer.normalize(alias.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT), Normalizer.Form.NFKC)
                .strip();
    }
}
