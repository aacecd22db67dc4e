package dev.sluice.node.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** The keys of one YAML mapping. Letter case, hyphens and underscores in a key make no difference. */
public final class Section {
    private static final System.Logger LOG = System.getLogger(Section.class.getName());

    private final Value owner;
    private final List<Value> values = new ArrayList<>();
    private final List<Value> keys = new ArrayList<>();
    private final Set<String> known = new HashSet<>();

    Section(Value owner, List<NodeTuple> entries) {
        this.owner = owner;
        for (NodeTuple entry : entries) {
            Value key = owner.child("a key", entry.getKeyNode(), entry.getKeyNode());
            keys.add(owner.child(owner.name(), entry.getKeyNode(), entry.getKeyNode()));
            values.add(owner.child(key.text(), entry.getKeyNode(), entry.getValueNode()));
        }
    }

    /** The value under a key, or under one of its other spellings. Two of them together are an error. */
    public Value get(String... spellings) {
        List<String> wanted = Stream.of(spellings).map(Section::fold).toList();
        known.addAll(wanted);
        List<Value> found = values.stream()
                .filter(value -> wanted.contains(fold(value.name())))
                .toList();
        if (found.size() > 1) {
            throw found.get(1).error("this is already set, as " + found.get(0).name());
        }
        return found.isEmpty() ? owner.absent(spellings[0]) : found.get(0);
    }

    /** Every value, for a mapping whose keys the user chooses. */
    public List<Value> values() {
        return List.copyOf(values);
    }

    /** Every key, as a value of its own. */
    List<Value> keys() {
        return List.copyOf(keys);
    }

    /** Logs the keys that nobody asked for, apart from these. They are no error, because perun-node allows them. */
    public void warnOfOthers(String... withoutEffect) {
        Stream.of(withoutEffect).map(Section::fold).forEach(known::add);
        values.stream()
                .filter(value -> !known.contains(fold(value.name())))
                .forEach(value -> LOG.log(System.Logger.Level.WARNING, value.place() + ": unknown key, ignored"));
    }

    private static String fold(String key) {
        return key.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }
}
