package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.StreamReader;

/** YAML in and out. Scalars stay text, because a typed parser would turn an unquoted address into a number. */
public final class YamlFiles {
    // The start of a line, up to its value. Text pasted from a web page has no-break spaces there.
    private static final Pattern LAYOUT = Pattern.compile("(?m)^[ \u00A0-]*+(?:[\\p{L}\\p{M}0-9_.-]++:[ \u00A0]++)?");

    private YamlFiles() {}

    /** The file's first document. perun-node's templates repeat their content in a second one. */
    public static Value read(Path file) {
        String text = TextFiles.read(file).replaceFirst("[\\x1A\\x00]+\\s*$", "");
        checkCharacters(file, text);
        text = LAYOUT.matcher(text)
                .replaceAll(start -> Matcher.quoteReplacement(start.group().replace('\u00A0', ' ')));
        try {
            Iterator<Node> documents = new Yaml(new LoaderOptions())
                    .composeAll(new StringReader(text))
                    .iterator();
            return new Value(file, "the file", 1, documents.hasNext() ? documents.next() : null);
        } catch (MarkedYAMLException e) {
            // The library's full message quotes the line, which may hold a password.
            Mark mark = e.getContextMark() != null && e.getProblem().contains("':'")
                    ? e.getContextMark()
                    : e.getProblemMark();
            throw new ConfigException(file + ":" + (mark.getLine() + 1) + ": " + explain(e.getProblem()));
        } catch (YAMLException e) {
            throw new ConfigException(file + ": " + e.getMessage());
        }
    }

    /** A node or session file. One without a version, as perun-node's are, has the first. */
    static Section readSettings(Path file) {
        Value content = read(file);
        if (!content.isSet()) {
            throw content.error("it is empty");
        }
        Section root = content.section();
        if (!root.get("version").optional().orElse("1").equals("1")) {
            throw root.get("version").error("this release reads only version 1");
        }
        return root;
    }

    /** Replaces the file, in one step, with these maps, lists and strings. */
    public static void write(Path file, Map<String, ?> content) {
        DumperOptions options = new DumperOptions();
        options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        options.setSplitLines(false);
        options.setDereferenceAliases(true);
        TextFiles.write(file, new Yaml(options).dump(content));
    }

    private static void checkCharacters(Path file, String text) {
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            int character = text.codePointAt(i);
            if (!StreamReader.isPrintable(character)) {
                throw new ConfigException(String.format(
                        "%s:%d: YAML does not allow the character U+%04X", file, TextFiles.lineOf(text, i), character));
            }
        }
    }

    private static String explain(String problem) {
        if (problem.contains("TAB")) {
            return "YAML is indented with spaces, not tabs";
        }
        if (problem.startsWith("found undefined alias") || problem.startsWith("Global tag")) {
            return "put quotes around a value that starts with * or !";
        }
        return "this is not valid YAML: " + problem;
    }
}
