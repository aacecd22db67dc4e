package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.FabricBackend;
import dev.sluice.model.Account;
import dev.sluice.spi.Backend;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import io.grpc.ClientInterceptor;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A member with an MSP folder on disk. Settings that a client adds take the place of the user's own. */
record DevUser(Account account, Map<String, String> settings, LocalClients clients) implements DevChain.User {
    record Given(Settings settings, Store store, Optional<Wallet> wallet) implements Context {}

    static Map<String, String> settings(Site peer, Site home, Path msp) {
        return Map.of(
                "peer",
                Ports.address(peer.peerPort),
                "tls-ca",
                peer.tlsCa().toString(),
                "channel",
                Network.CHANNEL,
                "chaincode",
                Network.CHAINCODE,
                "msp",
                msp.toString(),
                "msp-id",
                home.authority.mspId(),
                "poll-interval",
                "1s",
                "shortest-challenge-period",
                "10s");
    }

    @Override
    public Backend open(Context context) {
        return openThrough(context);
    }

    Backend openThrough(Context context, ClientInterceptor... interceptors) {
        Map<String, String> all = new HashMap<>(settings);
        all.putAll(context.settings().asMap());
        return clients.add(
                FabricBackend.open(new Given(Settings.of(all), context.store(), context.wallet()), interceptors));
    }
}
