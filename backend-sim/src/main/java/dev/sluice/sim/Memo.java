package dev.sluice.sim;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.error.SluiceException;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;

/** What the backend keeps in the client's store, so that it can start while the chain is out of reach. */
final class Memo {
    private static final String CHAIN_KEY = "v1/chain";
    private static final String ASSET_PREFIX = "v1/asset/";

    private final Store store;

    Memo(Store store) {
        this.store = store;
    }

    Optional<String> chainId() {
        return store.get(CHAIN_KEY).map(id -> new String(id.toArray(), StandardCharsets.UTF_8));
    }

    void saveChainId(String id) {
        save(CHAIN_KEY, Bytes.utf8(id));
    }

    Optional<Asset> asset(Bytes id) {
        return store.get(ASSET_PREFIX + id.toHex()).map(bytes -> Decoder.decode(bytes, Frame::asset));
    }

    void save(Asset asset) {
        save(
                ASSET_PREFIX + asset.id().toHex(),
                new Encoder().value(asset, Frame::write).toBytes());
    }

    private void save(String key, Bytes value) {
        try {
            store.write(List.of(new Store.Change(key, value))).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof SluiceException cause ? cause : e;
        }
    }
}
