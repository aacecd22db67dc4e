package dev.sluice.benchmarks.rig;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Offer;
import dev.sluice.core.Sluice;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Wallet;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A key and a store, and the client that runs on them. It accepts every offer and lends for no fee. */
public final class Party {
    private final LocalChain chain;
    private final Storage storage;
    private final Path folder;
    private final Wallet wallet = new LocalWallet(LocalWallet.newSecret());
    private @Nullable Client client;

    Party(LocalChain chain, Storage storage, Path folder) {
        this.chain = chain;
        this.storage = storage;
        this.folder = folder;
    }

    public Party startListening() {
        return start(Sluice.client().listen("tcp://127.0.0.1:0"));
    }

    public Party startDialling() {
        return start(Sluice.client());
    }

    /** Starts with no network, so that all the client knows comes from its store and the chain. */
    public Party startOffline() {
        return start(Sluice.client().bus(new NoNetwork()));
    }

    /** Closes the client and lets go of it, so that its heap can be collected. */
    public void stop() {
        if (client != null) {
            client.close();
            client = null;
        }
    }

    public Client client() {
        return Objects.requireNonNull(client, "the party is stopped");
    }

    public Channel channel(ChannelId id) {
        return client().channel(id).orElseThrow(() -> new BenchmarkException("a party has lost the channel " + id));
    }

    /** Opens a ledger channel that holds more than any run can spend. */
    public CompletableFuture<Channel> openTo(Party payee) {
        return client().open(Offer.to(payee.client().asPeer()).deposit(Rig.LEDGER_DEPOSIT));
    }

    private Party start(ClientBuilder builder) {
        stop();
        client = builder.backend(context -> new LocalBackend(chain, wallet))
                .store(storage.open(folder))
                .onOffer(IncomingOffer::accept)
                .intermediary(IntermediaryPolicy.lending(Rig.LEDGER_DEPOSIT))
                .responseTimeout(Waits.PATIENCE)
                .start();
        return this;
    }
}
