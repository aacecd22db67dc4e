package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Budget;
import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.model.Asset;
import dev.sluice.sim.SimChain;
import dev.sluice.spi.DevChain;
import org.junit.jupiter.api.Test;

/** The code that the concepts page shows. */
class ManualTest {
    @Test
    void aChannelOpensWithinABudget() {
        MemoryNetwork network = new MemoryNetwork();
        try (SimChain chain = new SimChain();
                Client alice = client(chain.newUser("alice"), network).start();
                Client bob = client(chain.newUser("bob"), network)
                        .onOffer(IncomingOffer::accept)
                        .start()) {
            Asset coin = alice.nativeAsset();
            Offer offer = Offer.to(bob.asPeer()).deposit(coin.units(60));
            Budget budget = Budget.named("news-reader").mostToSend(coin.units(100));
            alice.budgets().grant(budget).join();
            Channel channel = alice.open(offer.within("news-reader")).join();

            assertThat(channel.budget()).contains("news-reader");
            assertThat(alice.budgets().find("news-reader").orElseThrow().leftToSend(coin))
                    .isEqualTo(coin.units(40));
        }
    }

    private static ClientBuilder client(DevChain.User user, MemoryNetwork network) {
        return Sluice.client().backend(user).store(new MemoryStore()).bus(network.newBus());
    }
}
