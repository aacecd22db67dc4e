package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds lines to a node file, leaving the operator's comments and layout as they are. */
public final class NodeFileEditor {
    private static final System.Logger LOG = System.getLogger(NodeFileEditor.class.getName());
    private static final Pattern CHAIN = Pattern.compile("(?im)^chain *:.*\n(?=(?: *(?:#.*)?\n)*+( *))");

    private NodeFileEditor() {}

    /** Adds the backend settings that the file lacks. It returns false, with the file as it was, if that cannot be done. */
    public static boolean addChainSettings(Path file, Map<String, String> settings) {
        try {
            Map<String, String> missing = new TreeMap<>(settings);
            missing.keySet().removeAll(NodeConfig.read(file).chain().settings().keySet());
            String before = TextFiles.read(file);
            TextFiles.write(file, inserted(before.endsWith("\n") ? before : before + "\n", missing));
            if (holds(file, settings)) {
                return true;
            }
            TextFiles.write(file, before);
        } catch (ConfigException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
        }
        return false;
    }

    private static String inserted(String text, Map<String, String> settings) {
        Matcher chain = CHAIN.matcher(text);
        boolean found = chain.find();
        String indent = found && !chain.group(1).isEmpty() ? chain.group(1) : "  ";
        StringBuilder lines = new StringBuilder();
        settings.forEach((name, value) -> lines.append(indent + name + ": '" + value.replace("'", "''") + "'\n"));
        return found ? text.substring(0, chain.end()) + lines + text.substring(chain.end()) : text + "chain:\n" + lines;
    }

    private static boolean holds(Path file, Map<String, String> settings) {
        try {
            return NodeConfig.read(file).chain().settings().entrySet().containsAll(settings.entrySet());
        } catch (ConfigException e) {
            return false;
        }
    }
}
