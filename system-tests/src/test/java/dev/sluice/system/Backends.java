package dev.sluice.system;

import dev.sluice.chain.ChainRecord;
import dev.sluice.core.MemoryStore;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Opens and bends the parts of a client. */
final class Backends {
    private record Bare(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    static final Adjudicator.Listener DEAF = new Adjudicator.Listener() {
        @Override
        public void onRecord(ChannelId id, ChainRecord latest, ChainRecord settled) {}

        @Override
        public void onTime(long chainTime) {}

        @Override
        public void onWarning(String message) {}
    };

    private Backends() {}

    /** A backend that deposits and reports, but never sends any other call. */
    static BackendFactory withoutCalls(BackendFactory factory) {
        return context -> {
            Backend backend = factory.open(context);
            Adjudicator idle = replacing(
                    Adjudicator.class, backend.adjudicator(), "submit", arguments -> new CompletableFuture<Void>());
            return replacing(Backend.class, backend, "adjudicator", arguments -> idle);
        };
    }

    static Backend open(BackendFactory factory) {
        return factory.open(new Bare(Settings.of(Map.of()), new MemoryStore(), Optional.empty()));
    }

    /** The original, with one method replaced. */
    static <T> T replacing(Class<T> type, T original, String method, Function<Object[], Object> replacement) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, called, arguments) -> {
                    try {
                        return called.getName().equals(method)
                                ? replacement.apply(arguments)
                                : called.invoke(original, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
