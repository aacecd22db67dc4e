package dev.sluice.node.config;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Ways in which editors, shells and people save one and the same YAML file. */
public enum Spellings {
    PLAIN(Spellings::utf8),
    BYTE_ORDER_MARK(text -> utf8("\uFEFF" + text)),
    CRLF(text -> utf8(text.replace("\n", "\r\n"))),
    CR(text -> utf8(text.replace("\n", "\r"))),
    POWERSHELL(text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE)),
    UTF_16_BIG_ENDIAN(text -> text.getBytes(StandardCharsets.UTF_16)),
    UTF_16_UNMARKED(text -> text.getBytes(StandardCharsets.UTF_16LE)),
    UTF_32(text -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE"))),
    UPPER_CASE_KEYS(text -> utf8(Pattern.compile("(?m)^ *[\\p{L}0-9_-]+:")
            .matcher(text)
            .replaceAll(key -> key.group().toUpperCase(Locale.ROOT)))),
    QUOTED_ADDRESSES(text -> utf8(text.replaceAll("0x\\p{XDigit}{40}", "\"$0\""))),
    PASTED_ADDRESSES(text -> utf8(text.replaceAll("(?m)0x\\p{XDigit}{40}$", "$0\u00A0\u200B  "))),
    DECOMPOSED_ACCENTS(text -> utf8(Normalizer.normalize(text, Normalizer.Form.NFD))),
    FROM_A_WEB_PAGE(text -> utf8(text.replace("  ", "\u00A0\u00A0").replace(": ", ":\u00A0"))),
    DOS_END_MARK(text -> utf8(text + "\u001A")),
    SECOND_DOCUMENT(text -> utf8("# template\n---\n" + text + "---\n!!map { ? !!str \"a\" : !!int \"1\" }\n"));

    private final Function<String, byte[]> save;

    Spellings(Function<String, byte[]> save) {
        this.save = save;
    }

    public byte[] of(String text) {
        return save.apply(text);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
