package dev.sluice.spi;

import dev.sluice.error.ConfigException;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Finds providers on the class path and the module path. Nothing is cached, and nothing is global. */
public final class Plugins {
    private Plugins() {}

    /** The backend of this name. */
    public static BackendProvider backend(String name) {
        return find("backend", name, BackendProvider.class, provider -> Set.of(provider.name()));
    }

    /** The bus for this scheme. */
    public static BusProvider bus(String scheme) {
        return find("bus", scheme, BusProvider.class, BusProvider::schemes);
    }

    /** The store of this name. */
    public static StoreProvider store(String name) {
        return find("store", name, StoreProvider.class, provider -> Set.of(provider.name()));
    }

    /** The development chain of this name. */
    public static DevChainProvider devChain(String name) {
        return find("development chain", name, DevChainProvider.class, provider -> Set.of(provider.name()));
    }

    private static <P> P find(String kind, String name, Class<P> type, Function<P, Set<String>> names) {
        Set<String> present = new TreeSet<>();
        for (P provider : ServiceLoader.load(type)) {
            if (names.apply(provider).contains(name)) {
                return provider;
            }
            present.addAll(names.apply(provider));
        }
        throw new ConfigException("there is no " + kind + " named \"" + name + "\"; "
                + (present.isEmpty() ? "none is" : String.join(", ", present) + (present.size() == 1 ? " is" : " are"))
                + " on the class path or the module path");
    }
}
