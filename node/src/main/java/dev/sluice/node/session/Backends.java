package dev.sluice.node.session;

import dev.sluice.core.MemoryStore;
import dev.sluice.model.Asset;
import dev.sluice.node.config.ChainConfig;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.TextFiles;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Opens backends, for clients and for questions that come before there is a client. */
final class Backends {
    private record Context(Settings settings, Store store, Optional<Wallet> wallet) implements BackendFactory.Context {}

    private Backends() {}

    static Backend open(String name, Map<String, String> settings, Store store) {
        return Plugins.backend(name).open(new Context(Settings.of(settings), store, Optional.empty()));
    }

    /** A backend that keeps nothing, to read accounts and assets with. */
    static Backend forReading(String name, Map<String, String> settings) {
        return open(name, settings, new MemoryStore());
    }

    /** Looks a token up when no user's key is at hand. A backend needs some key, so it gets one that is thrown away. */
    static Asset lookUpWithoutUser(ChainConfig chain, String token) {
        Path keystore = Path.of(System.getProperty("java.io.tmpdir"), "sluice-" + Companions.randomHex(16) + ".json");
        String password = Companions.randomHex(16);
        Map<String, String> settings = new HashMap<>(chain.settings());
        settings.put("keystore", keystore.toString());
        settings.put("password", password);
        Plugins.backend(chain.backend()).createKeystore(keystore, password.toCharArray());
        try (Backend backend = forReading(chain.backend(), settings)) {
            return currencies(backend, chain).lookUp(token);
        } finally {
            try {
                Files.delete(keystore);
            } catch (IOException e) {
                System.getLogger(Backends.class.getName())
                        .log(
                                System.Logger.Level.WARNING,
                                TextFiles.failure("delete", keystore, e).getMessage());
            }
        }
    }

    static Currencies currencies(Backend backend, ChainConfig chain) {
        return new Currencies(backend.funder().nativeAsset(), backend.funder()::asset, chain.tokens());
    }
}
