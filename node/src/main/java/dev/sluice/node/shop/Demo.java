package dev.sluice.node.shop;

import dev.sluice.api.Offer;
import dev.sluice.model.Asset;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.session.Session;
import dev.sluice.node.wallet.WalletServer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A sim chain, a hub, a reader with a wallet, and the shop on another origin. Both have a channel with the hub. */
final class Demo implements AutoCloseable {
    static final String READER = "alice";
    static final String SHOP = "shop";

    private final DevNetwork network;
    private final WalletServer wallet;
    private final Shop shop;

    Demo(Path folder) {
        network = new DevNetwork(
                folder,
                Map.of(READER, Map.of(), SHOP, Map.of("acceptFreeOffers", true)),
                Map.of("wallet", "localhost:0"),
                false);
        try {
            CompletableFuture.allOf(joinHub(READER, "5", "0"), joinHub(SHOP, "0", "5"))
                    .join();
            wallet = network.daemon().wallet().orElseThrow();
            shop = new Shop(network.session(SHOP).client(), wallet.url(), new Endpoint("127.0.0.1", 0));
        } catch (RuntimeException e) {
            network.close();
            throw e;
        }
    }

    DevNetwork network() {
        return network;
    }

    String walletUrl() {
        return wallet.url();
    }

    String shopUrl() {
        return shop.url();
    }

    /** Signs the reader in to the wallet, and goes on to the shop. */
    String newLink() {
        return wallet.signInLink(Companions.ensureToken(network.sessionFile(READER)), shop.url());
    }

    @Override
    public void close() {
        shop.close();
        network.close();
    }

    private CompletableFuture<?> joinHub(String alias, String deposit, String hubDeposit) {
        Session session = network.session(alias);
        Asset coin = session.client().nativeAsset();
        return session.client()
                .open(session.withDefaults(Offer.to(session.hub().orElseThrow().peer()))
                        .deposit(coin.amount(deposit))
                        .peerDeposit(coin.amount(hubDeposit)));
    }
}
