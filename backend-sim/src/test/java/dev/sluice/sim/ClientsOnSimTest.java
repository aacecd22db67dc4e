package dev.sluice.sim;

import static dev.sluice.sim.Watcher.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whole clients under the chain's faults. The manual quotes these tests. */
@Timeout(120)
class ClientsOnSimTest {
    private final MemoryNetwork network = new MemoryNetwork();

    @Test
    void aClientLeavesAloneOnceThePeriodHasPassed() {
        try (SimChain chain = new SimChain();
                Client alice = start(chain.newUser("alice"));
                Client bob = start(chain.newUser("bob"))) {
            Asset coin = chain.nativeAsset();
            Channel channel = alice.open(Offer.to(bob.asPeer()).deposit(coin.amount("10")))
                    .join();
            channel.pay(coin.amount("3")).join();

            CompletableFuture<Void> closed = channel.forceClose();
            until(() -> channel.status().phase() == ChannelStatus.Phase.DISPUTED);
            chain.passTime(Duration.ofHours(24));
            closed.join();

            assertThat(chain.balance(bob.account(), coin)).isEqualTo(coin.amount("1003"));
        }
    }

    @Test
    void aDepositThatIsReorganisedAwayIsMadeAgain() {
        try (SimChain chain = new SimChain();
                Client alice = start(chain.newUser("alice"));
                Client bob = start(chain.newUser("bob"))) {
            Asset coin = chain.nativeAsset();
            chain.setFinalityDepth(2);
            CompletableFuture<Channel> opening =
                    alice.open(Offer.to(bob.asPeer()).deposit(coin.amount("10")));
            until(() -> chain.usage().transactions() == 1);

            try (SimChain.Fault hold = chain.holdTransactions()) {
                chain.reorganise(1);
                until(() -> chain.heldTransactions() == 1);
                assertThat(opening).isNotDone();
            }
            chain.mine(2);

            assertThat(opening.join().balance(coin)).isEqualTo(coin.amount("10"));
            assertThat(chain.balance(alice.account(), coin)).isEqualTo(coin.amount("990"));
        }
    }

    private Client start(DevChain.User user) {
        return Sluice.client()
                .backend(user)
                .bus(network.newBus())
                .store(new MemoryStore())
                .onOffer(IncomingOffer::accept)
                .start();
    }
}
