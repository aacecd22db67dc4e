package dev.sluice.core.internal.shell;

import dev.sluice.chain.Scheme;
import dev.sluice.core.internal.step.Oracle;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.util.LinkedHashMap;
import java.util.Map;

/** The oracle of a running client. It keeps the signers of recently used channels, since deriving one is slow. */
final class Keyring implements Oracle {
    private static final int CACHED_SIGNERS = 2048;

    private final Scheme scheme;
    private final Wallet wallet;
    private final Scheduler scheduler;
    private final Shelf shelf;
    private final Map<Bytes, Signer> signers = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Bytes, Signer> eldest) {
            return size() > CACHED_SIGNERS;
        }
    };

    Keyring(Backend backend, Scheduler scheduler, Shelf shelf) {
        this.scheme = backend.scheme();
        this.wallet = backend.wallet();
        this.scheduler = scheduler;
        this.shelf = shelf;
    }

    @Override
    public Scheme scheme() {
        return scheme;
    }

    @Override
    public Signer channelKey(Bytes seed) {
        return signers.computeIfAbsent(seed, wallet::channelKey);
    }

    @Override
    public Bytes randomSeed() {
        return scheduler.randomSeed();
    }

    @Override
    public boolean isArchived(ChannelId id) {
        return shelf.archived(id).isPresent();
    }
}
