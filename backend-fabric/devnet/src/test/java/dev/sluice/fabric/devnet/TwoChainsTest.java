package dev.sluice.fabric.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.ethereum.devnet.Anvil;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TwoChainsTest {
    @Test
    @Timeout(600)
    void oneJvmPaysOnEthereumAndOnFabricAtOnce() {
        assumeTrue(
                "true".equals(System.getenv("CI")) || Anvil.isAvailable(),
                "install Node.js with npm, or Foundry's anvil, for the Ethereum side of this test");
        MemoryNetwork onEthereum = new MemoryNetwork();
        MemoryNetwork onFabric = new MemoryNetwork();
        try (DevChain ethereum = Plugins.devChain("ethereum").start(Settings.of(Map.of()));
                DevChain fabric = Plugins.devChain("fabric").start(Settings.of(Map.of()));
                Client alice = start(Sluice.client().backend(ethereum.newUser("alice")), onEthereum);
                Client bob = start(Sluice.client().backend(ethereum.newUser("bob")), onEthereum);
                Client carol = start(asInTheManual(fabric.newUser("carol").settings()), onFabric);
                Client dave = start(Sluice.client().backend(fabric.newUser("dave")), onFabric)) {
            Amount bobHad = wealth(ethereum, bob);
            Amount daveHad = wealth(fabric, dave);

            CompletableFuture<Channel> first = open(ethereum, alice, bob);
            CompletableFuture<Channel> second = open(fabric, carol, dave);
            Amount ether = ethereum.nativeAsset().amount("0.25");
            Amount tokens = fabric.nativeAsset().amount("0.75");
            CompletableFuture.allOf(first.join().pay(ether), second.join().pay(tokens))
                    .join();
            CompletableFuture.allOf(first.join().close(), second.join().close()).join();

            OnNetwork.await().untilAsserted(() -> {
                assertThat(wealth(ethereum, bob)).isEqualTo(bobHad.plus(ether));
                assertThat(wealth(fabric, dave)).isEqualTo(daveHad.plus(tokens));
            });
        }
    }

    private static ClientBuilder asInTheManual(Map<String, String> user) {
        String peer = user.get("peer");
        String tlsCaFile = user.get("tls-ca");
        String mspFolder = user.get("msp");
        Map<String, String> settings =
                Map.of("peer", peer, "tls-ca", tlsCaFile, "channel", "dev", "msp", mspFolder, "msp-id", "Org1MSP");
        ClientBuilder builder = Sluice.client().backend("fabric", settings);
        return builder;
    }

    private static Client start(ClientBuilder builder, MemoryNetwork network) {
        return builder.bus(network.newBus())
                .store(new MemoryStore())
                .onOffer(IncomingOffer::accept)
                .start();
    }

    private static CompletableFuture<Channel> open(DevChain chain, Client payer, Client payee) {
        return payer.open(Offer.to(payee.asPeer())
                .deposit(chain.nativeAsset().amount("1"))
                .challengePeriod(Duration.ofDays(1)));
    }

    private static Amount wealth(DevChain chain, Client client) {
        Account account = client.asPeer().account();
        return chain.balance(account, chain.nativeAsset()).plus(chain.feesPaid(account));
    }
}
